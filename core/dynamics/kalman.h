#pragma once

#include "core/dynamics/panel.h"
#include "core/dynamics/state_space.h"
#include "core/numeric/random.h"

#include <functional>

// The Kalman filter and disturbance smoother, in the notation of Durbin and Koopman (2012, chapters 4 and 7). The
// score of a series is a sum of products of its smoothed values, less the expectation of that sum. Covariances leap
// from one visit to the next, since most steps between uneven visits are empty.
namespace flingbn::dynamics {

/// What the smoother makes of some series, each of which has a column in the matrices that do not say otherwise.
struct Smoothed {
    Vector logLikelihoods;
    int transitions = 0;
    /// [series * transitions + t]: the smoothed moving state before a transition, and then r of the innovation in it.
    Matrix paths;
    std::vector<Matrix> errors; ///< u for each step, with a row for each variable seen.
    Matrix start;               ///< r of the first state.
    Matrix roleScores;          ///< A row for each series: the score of Parameters::roles, row by row.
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
    /// The errors of predicting each step's values from those before, each in its own standard deviation.
    std::vector<Matrix> innovations(const std::vector<Matrix>& values) const;
    /// Those standard deviations at one step.
    Vector predictionSpreads(int step) const;
    /// The variance of the noise in one of a step's values.
    double noiseAt(int step, int row) const;
    /// The state at each step, given the batch's values up to it.
    std::vector<Matrix> filtered() const;
    /// Also gives the variance of each smoothing error, D, if `errorVariances` is not null.
    Expected expected(std::vector<Vector>* errorVariances = nullptr) const;
    /// Series from the model, measured as the batch is.
    std::vector<Matrix> simulate(int count, Random& random) const;

private:
    struct Step {
        Matrix precision; ///< F^-1
        Matrix gain;      ///< F^-1 Z P
        int gap = 0;      ///< The steps to the next values. It is 0 at the last, and where nothing is measured.
        Matrix carried;   ///< The moving state's columns of T^gap (P - the stationary covariance), given the values.
    };

    /// Takes the values of a step into the state's covariance.
    void update(int step, Matrix& covariance);
    /// Takes them into N, and adds their errors' variances.
    void updateBack(int step, Matrix& n, Expected& sums, std::vector<Vector>* errorVariances) const;
    /// The rows of T^gap that do more than shift the state. They stand for the effects in advanced() and retreated().
    const Matrix& leap(int gap) const { return leaps_[gap - 1]; }
    /// The mean of the first state. Each of so many series takes what is known of one of the batch's.
    Matrix firstMean(int count) const;
    /// The next state's mean.
    Matrix movedOn(int step, const Matrix& state) const;
    Matrix knownAt(int step, int count) const;
    /// Runs the filter. It calls `visit` at each step with the innovations and the state that they lead to.
    void filter(const std::vector<Matrix>& values, const std::function<void(int, Matrix&, Matrix&)>& visit) const;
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
    int firstGap_;               ///< The steps from it to the first values.
    std::vector<Matrix> leaps_;
    std::vector<Step> steps_;
    double logNormaliser_ = 0;
};

/// Each variable's value without noise, at an index of the lattice: a row for each, from a state in each column.
Matrix signalOf(const Matrix& states, int moving, const Panel& panel, int index);

} // namespace flingbn::dynamics
