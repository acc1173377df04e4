#pragma once

#include "core/base/task.h"
#include "core/model/edge_rules.h"
#include "core/model/fit.h"
#include "core/pilot/model_data.h"

namespace flingbn {

/// Gathers and weighs the evidence for the direction of each link, given the model's edge probabilities [from, to].
/// The result has no draws yet, and depends on nothing random.
DirectionChecks checkDirections(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                const Task& task = {});

} // namespace flingbn
