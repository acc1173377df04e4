#pragma once

#include "core/dynamics/panel.h"
#include "core/dynamics/state_space.h"
#include "core/numeric/random.h"

// The Kalman filter and disturbance smoother, in the notation of Durbin and Koopman (2012, chapters 4 and 7). The
// score of a series is a sum of products of its smoothed values, less the expectation of that sum.
namespace flingbn::dynamics {

/// What the smoother makes of some series, each of which has a column in the matrices that do not say otherwise.
struct Smoothed {
    Vector logLikelihoods;
    int transitions = 0;
    /// [series * transitions + t]: the smoothed moving state before a transition, and then r of the innovation in it.
    Matrix paths;
    std::vector<Matrix> errors; ///< u for each step, with a row for each variable seen.
    Matrix start;               ///< r of the first state.
};

/// The expectations of the smoother's products for one series.
struct Expected {
    Matrix paths;            ///< Of r times a row of Smoothed::paths, summed over the transitions.
    Vector errors;           ///< Of u squared, summed for each variable.
    Vector errorInformation; ///< The sums of the squares of those terms.
    Matrix start;            ///< Of r r' for the first state.
};

/// The part of the filter that does not depend on the values, for one batch. It refers to its arguments.
class Kalman {
public:
    /// `stationary` is the parameters' stationaryCovariance(). The series are taken to begin `runIn` steps before their
    /// first values, which changes nothing but how much of the score lies in the first state.
    Kalman(const Parameters& parameters, const Matrix& stationary, const Panel& panel, const Batch& batch,
           int runIn = 0);

    /// `values` are laid out as the batch's, with any number of series.
    Smoothed smooth(const std::vector<Matrix>& values) const;
    /// The errors of predicting each step's values from those before.
    std::vector<Matrix> innovations(const std::vector<Matrix>& values) const;
    Expected expected() const;
    /// Series from the model, measured as the batch is.
    std::vector<Matrix> simulate(int count, Random& random) const;

private:
    struct Step {
        Matrix precision; ///< F^-1
        Matrix gain;      ///< F^-1 Z P
        Matrix carried;   ///< The moving state's columns of T P, once the step's values are known.
    };

    /// Z x
    Matrix observed(int step, const Matrix& x) const;
    /// x += factor * Z' y
    void addBack(int step, Matrix& x, double factor, const Matrix& y) const;

    const Parameters& parameters_;
    const Panel& panel_;
    const Batch& batch_;
    int runIn_;
    std::vector<int> shapeRows_; ///< Where each shape's amounts begin in the state.
    Matrix first_;               ///< The covariance of the first state.
    Matrix carriedFirst_;        ///< Step::carried during the run-in.
    std::vector<Step> steps_;
    double logNormaliser_ = 0;
};

} // namespace flingbn::dynamics
