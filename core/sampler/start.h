#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/numeric/random.h"
#include "core/pilot/model_data.h"

// Ways to a good state. None of them leaves the posterior invariant, so they belong before the kept iterations.
namespace flingbn {

/// The pilot fit's basis and scores, with the required edges alone.
ChainState plainStart(const Model& model, const ModelData& data, Random& random);

/// Replaces the graph, given as each node's parents, and restarts the families that change. Hidden causes need not be
/// listed.
void setGraph(const Model& model, ChainState& state, const std::vector<std::vector<int>>& parents, Random& random);

/// The same, and then suits the basis and the effects' prior to it.
void startAt(const Model& model, ChainState& state, const std::vector<std::vector<int>>& parents, Random& random);

/// Replaces the graph by annealed searches from a random order, in turn with the turns of the basis that the law asks
/// for.
void searchStart(const Model& model, ChainState& state, Random& random, const Task& task);

/// Each node's parents after one annealed search, in which each edge costs `surcharge` more log evidence.
std::vector<std::vector<int>> searchGraph(const Model& model, const ChainState& state, double surcharge, Random& random,
                                          const Task& task);

/// Replaces the graph by what that finds.
void searchAgain(const Model& model, ChainState& state, double surcharge, Random& random, const Task& task);

} // namespace flingbn
