#pragma once

#include "core/dynamics/sandwich.h"
#include "core/dynamics/spike_slab.h"
#include "core/model/edge_rules.h"
#include "core/model/fit.h"
#include "core/pilot/model_data.h"

namespace flingbn::dynamics {

/// One of the three networks, ready to be sampled.
struct Network {
    SpikeSlabModel model;
    std::vector<Matrix> fromGain; ///< For each term, what takes its coefficients back to their own units.
    Vector offsets;               ///< Added to them after that; empty for none.
};

/// The measurement noise, given the delayed coefficients in units of gain.
struct NoiseRegression {
    Vector mean;
    Matrix slopes;
    Vector spreads;
    Vector stateVariances;
};

/// The chances of what a same-time link is. It runs forward if it leads from its lower index.
struct Orientation {
    double shared = 0; ///< Nothing in time orders its ends, so neither a lead nor a delayed effect counts.
    double forwardIfShared = 0.5;
    double forwardIfOrdered = 0.5;
};

/// The Gaussian approximation to the posterior that every chain draws from.
struct Approximation {
    DynamicFrame frame;
    Network delayed;
    Network sameTime;
    Network between;
    Network bent; ///< The bends of the delayed effects that clearly have one.
    NoiseRegression noise;
    std::vector<Orientation> orientations; ///< For each same-time term.
    std::vector<FitNotice> warnings;
    /// Of the traits and inputs, and then of each outcome. Their terms stand in the order of the frame's.
    std::vector<Network> roles;
    Estimates estimates;
    Estimate bends;
    std::vector<Estimate> roleEstimates; ///< For each of `roles`, in the units of a draw.
};

/// `curves` has every variable, and `data` comes from it. Throws an Error if no subject has two times.
/// With `like`, the steps in time are that frame's, and its delayed terms are all in question.
Approximation approximate(const ModelData& data, const CurveSet& curves, const FitSettings& settings, const Task& task,
                          const DynamicFrame* like = nullptr);

/// A network whose terms are in units of gain. `possible` counts those that it could have, listed or not.
Network networkOf(const Widened& gains, std::vector<Term> terms, int width, int possible, const Priors& priors);

/// The estimate with its terms' coefficients in units of gain.
Widened inGains(Widened estimate, int width);

/// What prior knowledge leaves open about an edge.
Term::Rule ruleOf(const EdgeRules& rules, Edge edge);

} // namespace flingbn::dynamics
