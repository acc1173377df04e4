#pragma once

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

/// The Gaussian approximation to the posterior that every chain draws from.
struct Approximation {
    DynamicFrame frame;
    Network delayed;
    Network sameTime;
    Network between;
    NoiseRegression noise;
    Vector forwardChances; ///< For each same-time term, the chance that it leads from its lower index.
    std::vector<FitNotice> warnings;
};

/// Throws an Error if no subject has two times.
Approximation approximate(const ModelData& data, const FitSettings& settings, const Task& task);

} // namespace flingbn::dynamics
