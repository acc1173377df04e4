#pragma once

#include "core/base/task.h"
#include "core/model/edge_rules.h"
#include "core/model/fit.h"
#include "core/pilot/model_data.h"

namespace flingbn {

/// Checks the directions that the basis engine gives its links. `model` has its probabilities [from, to]. On the scalp
/// its directions do not count, and `withDelays` adds those that survive time reversal.
DirectionChecks checkDirections(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                bool withDelays, const Task& task = {});

/// Rarer links get no grounds.
constexpr double leastCheckedLink = 0.1;

} // namespace flingbn
