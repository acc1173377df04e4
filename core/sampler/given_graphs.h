#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/pilot/model_data.h"

namespace flingbn {

/// Draws of the basis and effects, each under a graph drawn from the given edge probabilities [from, to] instead of the
/// model's own. Where the graph changes, the effects are fitted afresh to the scores, so the draws are approximate.
std::vector<Draw> drawGivenGraphs(const Model& model, const ModelData& data, const Grid<float>& probability,
                                  std::uint64_t seed, const Task& task);

} // namespace flingbn
