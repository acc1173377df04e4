#pragma once

#include "core/model/edge_rules.h"
#include "core/model/fit.h"

#include <vector>

namespace flingbn {

/// A graph that is built edge by edge, and refuses those that would close a cycle or break the rules.
class AcyclicGraph {
public:
    /// It starts with the required edges. Keeps a reference to the rules.
    AcyclicGraph(int nodeCount, const EdgeRules& rules);

    /// Returns whether the graph has the edge afterwards.
    bool add(Edge edge);
    bool has(Edge edge) const;
    bool joins(int a, int b) const { return has({a, b}) || has({b, a}); }
    /// For each node.
    const std::vector<std::vector<int>>& parents() const { return parents_; }

private:
    const EdgeRules& rules_;
    std::vector<std::vector<int>> parents_;
};

/// The likelier direction of each link with at least this probability, the most probable edge first.
std::vector<Edge> likelierEdges(const Grid<float>& probability, double least);

/// The links of probability 0.5 or more, each the likelier way unless surer edges forbid that.
AcyclicGraph consensusGraph(const Grid<float>& probability, const EdgeRules& rules);

} // namespace flingbn
