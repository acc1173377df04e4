#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/numeric/random.h"

#include <vector>

namespace flingbn {

/// Anneals over orders of the nodes, from one that suits the state's graph, and returns each node's parents in the
/// best order met. In each sweep every node is taken out and put back at a place drawn by score. Each edge
/// costs `surcharge` beyond its evidence.
std::vector<std::vector<int>> searchOrders(const Model& model, const ChainState& state, const Vector& temperatures,
                                           double surcharge, Random& random, const Task& task);

} // namespace flingbn
