#pragma once

#include "core/model/acyclic_graph.h"

#include <set>

namespace flingbn {

/// The edges that point the same way in every graph that obeys the rules and states the same independences.
std::set<Edge> compelledEdges(const AcyclicGraph& graph, const EdgeRules& rules);

} // namespace flingbn
