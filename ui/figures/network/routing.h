#pragma once

#include "ui/figures/arrow.h"
#include "ui/figures/network/scene.h"

#include <map>
#include <tuple>

namespace flingbn {

struct Connection {
    Edge edge;
    bool hasHead = true;
};

/// The curves from rim to rim that were found in one scene, by edge, whether its reverse is drawn too, and whether the
/// search was thorough. They do not depend on the other edges, so they last while a threshold moves.
using KnownCurves = std::map<std::tuple<Edge, bool, bool>, Arc>;

/// A curve for each connection, from rim to rim. The ends at a node are fanned out so that their heads stay apart.
std::vector<Arc> routeEdges(const Scene& scene, std::span<const Connection> connections, KnownCurves& known);

} // namespace flingbn
