#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/model/planning.h"

namespace flingbn {

/// Whether the edge joins two curves in a fit of effects in time.
bool canPlanFor(const Fit& fit, Edge edge);

/// Takes the link of two variables to be wholly an effect along the edge, simulates larger studies of the pair from
/// that, and fits each. `curves` are those that were fitted. Throws an Error unless canPlanFor().
Planning planFor(const Fit& fit, const CurveSet& curves, Edge edge, const Task& task = {});

} // namespace flingbn
