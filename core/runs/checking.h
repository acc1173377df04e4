#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/pilot/model_data.h"

namespace flingbn {

/// The checks of direction for a fit's chains. Empty if its settings ask for none, or it has no draws.
std::optional<DirectionChecks> checksOf(const Fit& fit, const Model& model, const ModelData& data, const Task& task);

/// The same from the curves that were fitted.
std::optional<DirectionChecks> checksOf(const Fit& fit, const CurveSet& curves, const Task& task);

} // namespace flingbn
