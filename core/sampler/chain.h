#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/model/fit.h"
#include "core/model/spells.h"
#include "core/pilot/model_data.h"

#include <vector>

namespace flingbn {

Model modelOf(const ModelData& data, const FitSettings& settings, const std::vector<Variable>& variables);

/// Runs one chain, whose draws depend only on the data, the settings and its number. If the task is stopped, the chain
/// comes back as far as it got.
Chain runChain(const Model& model, const ModelData& data, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer = {});

} // namespace flingbn
