#pragma once

#include <compare>

namespace flingbn {

/// A direct effect of one variable on another, by their indices.
struct Edge {
    int from = 0;
    int to = 0;
    auto operator<=>(const Edge&) const = default;
};

/// The pair with its lower index first.
inline Edge unordered(Edge edge) {
    return edge.from < edge.to ? edge : Edge{edge.to, edge.from};
}

inline Edge reversed(Edge edge) {
    return {edge.to, edge.from};
}

} // namespace flingbn
