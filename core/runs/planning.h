#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/model/planning.h"

namespace flingbn {

/// Whether the edge joins two curves in a fit of effects in time.
bool canPlanFor(const Fit& fit, Edge edge);

/// Takes the link of two variables to be wholly an effect along the edge, simulates larger studies of them and their
/// neighbours from that, and fits each. `probability` and `curves` are the fit's. Throws an Error unless canPlanFor().
Planning planFor(const Fit& fit, const Grid<double>& probability, const CurveSet& curves, Edge edge,
                 const Task& task = {});

} // namespace flingbn
