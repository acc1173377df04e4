#pragma once

#include "core/analysis/array_store.h"
#include "core/model/fit.h"

// The parts of a stored fit that its chains and its checks of direction share, and the checks themselves.
namespace flingbn {

/// Whether an edge joins two different variables among so many.
bool joins(Edge edge, int variableCount);

/// Sets "draws" and "draw_edge_counts".
void storeDraws(const std::vector<Draw>& draws, Json& json, ArrayWriter& arrays);
std::vector<Draw> restoreDraws(const Json& json, std::string_view store, const Fit& fit);

Json storeChecks(const DirectionChecks& checks, ArrayWriter& arrays);
DirectionChecks restoreChecks(const Json& json, std::string_view store, const Fit& fit);

} // namespace flingbn
