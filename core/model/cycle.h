#pragma once

#include "core/model/fit.h"

#include <span>
#include <vector>

namespace flingbn {

/// The nodes of one directed cycle in order, without repeating the first; empty if the graph is acyclic.
std::vector<int> findCycle(int nodeCount, std::span<const Edge> edges);

} // namespace flingbn
