#pragma once

#include "core/posterior/edges.h"

namespace flingbn::test {

using Edges = std::vector<Edge>;

inline Edges sureIn(const EdgeSummary& edges) {
    return applyThreshold(edges.probability, 0.9).arrows;
}

/// Every link that is likelier than not, whichever way it leads.
inline Edges linksOf(const Fit& fit) {
    const EdgeSummary edges = summariseEdges(fit);
    Edges links = edges.pairs;
    std::erase_if(links, [&](Edge pair) { return edges.link(pair.from, pair.to) < 0.5; });
    return links;
}

} // namespace flingbn::test
