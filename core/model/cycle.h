#pragma once

#include "core/model/fit.h"

#include <functional>
#include <span>
#include <vector>

namespace flingbn {

/// The nodes of one directed cycle in order, without repeating the first; empty if the graph is acyclic.
std::vector<int> findCycle(int nodeCount, std::span<const Edge> edges);

/// The nodes of an acyclic graph with every parent before its children, given each node's children. Where several could
/// come next, `choose` gets their number and picks one.
std::vector<int> parentsFirst(const std::vector<std::vector<int>>& children,
                              const std::function<int(int)>& choose = {});

} // namespace flingbn
