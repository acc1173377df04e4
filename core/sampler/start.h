#pragma once

#include "core/data/task.h"
#include "core/model/chain_state.h"
#include "core/numeric/random.h"
#include "core/prepare/model_data.h"

// Ways to a good state. None of them leaves the posterior invariant, so they belong before warm-up.
namespace flingbn {

/// The pilot fit's basis and scores, with the required edges alone.
ChainState plainStart(const Model& model, const ModelData& data, Random& random);

/// Replaces the graph by annealed searches from a random order, in turn with rotations towards independent
/// disturbances.
void searchStart(const Model& model, ChainState& state, Random& random, const Task& task);

} // namespace flingbn
