#pragma once

#include "core/model/edge.h"
#include "core/numeric/dense.h"
#include "core/numeric/random.h"

// Which terms of a network are present, given a Gaussian likelihood of their coefficients.
namespace flingbn::dynamics {

/// One term. Its coefficients are in units in which their sum of squares is its gain.
struct Term {
    enum class Rule { Free, Absent, Present, Flat };

    Edge edge;
    Rule rule = Rule::Free; ///< A flat term has no prior, and is no part of the network.
    double spike = 0;       ///< The expected gain if it is absent.
};

struct SpikeSlabModel {
    int width = 1; ///< Coefficients in a term.
    std::vector<Term> terms;
    Vector mean;
    Matrix precision;
    std::vector<double> slabs; ///< Equally likely additions to the expected gain of a term that is present.
    double present = 1;        ///< The share of the terms that are present has a beta prior with these two counts.
    double absent = 1;
    int unlisted = 0; ///< Further terms, which are absent.
};

/// A Gibbs sampler. The terms at one variable are the most alike, so each step takes them together: their states with
/// their coefficients integrated out, and then the coefficients.
class SpikeSlabSampler {
public:
    /// Refers to the model, and starts from random states.
    SpikeSlabSampler(const SpikeSlabModel& model, bool directed, Random& random);

    /// Updates every term. In a directed network they are grouped by their effects and by their causes in turn.
    void sweep(Random& random);

    bool has(int term) const { return states_[term] > 0; }
    double gain(int term) const;
    const Vector& coefficients() const { return coefficients_; }
    double logDensity() const;

private:
    struct Group {
        int turn = 0;
        std::vector<int> terms;
        std::vector<int> indices; ///< Of their coefficients.
        Matrix precision;
    };

    /// The prior precision of each of a term's coefficients. State 0 is the spike, and the others are the slabs.
    double priorPrecision(int term, int state) const;
    int drawState(int term, const Matrix& covariance, std::span<const double> mean, Random& random);
    void update(const Group& group, Random& random);

    const SpikeSlabModel& model_;
    std::vector<Group> groups_;
    std::vector<int> states_;
    int free_ = 0;    ///< The terms whose presence is open, with the unlisted ones.
    int present_ = 0; ///< Of those.
    int turns_;
    int sweeps_ = 0;
    Vector coefficients_;
    Vector pull_; ///< precision * (mean - coefficients)
};

} // namespace flingbn::dynamics
