#pragma once

#include "ui/figures/arrow.h"
#include "ui/figures/network/scene.h"

namespace flingbn {

struct Connection {
    Edge edge;
    bool hasHead = true;
};

/// A curve for each connection, from rim to rim. The ends at a node are fanned out so that their heads stay apart.
std::vector<Arc> routeEdges(const Scene& scene, std::span<const Connection> connections);

} // namespace flingbn
