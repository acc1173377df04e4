#pragma once

#include "core/dynamics/full_model.h"
#include "core/dynamics/information.h"

// A delayed effect may bend, as when both cold and heat raise the demand for power. A straight line misses such an
// effect, and what it leaves over then passes for an arrow the other way. So the model is
//
//     x(t) = ... + D_1 h(y(t - 1)) + ... + D_m h(y(t - m)),    h(z) = sqrt(1 + z²) for a standardised value z
namespace flingbn::dynamics {

struct Bends {
    std::vector<Edge> edges; ///< Sorted.
    Estimate estimate;       ///< Their entries of D, lag by lag.
};

/// The delayed effects that clearly bend, or else the `required` ones if there are any. D is one Gauss-Newton step from
/// the linear model: a regression of its prediction errors on the bent values, beside the straight ones. Coarse
/// readings take no part, since their floors bend by themselves.
Bends findBends(const FullModel& model, const ModelData& data, const std::vector<Bend>& required, const Task& task);

} // namespace flingbn::dynamics
