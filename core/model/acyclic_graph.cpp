#include "core/model/acyclic_graph.h"

#include <algorithm>
#include <utility>

namespace flingbn {

AcyclicGraph::AcyclicGraph(int nodeCount, const EdgeRules& rules) : rules_(rules) {
    for (int node = 0; node < nodeCount; ++node) {
        parents_.push_back(rules.requiredParents(node));
    }
}

bool AcyclicGraph::has(Edge edge) const {
    return std::ranges::count(parents_[edge.to], edge.from) > 0;
}

bool AcyclicGraph::add(Edge edge) {
    if (has(edge) || !rules_.allows(edge.from, edge.to) || std::ssize(parents_[edge.to]) >= rules_.maxParents()) {
        return has(edge);
    }
    std::vector<char> seen(parents_.size());
    for (std::vector<int> ancestors = {edge.from}; !ancestors.empty();) {
        const int node = ancestors.back();
        ancestors.pop_back();
        if (node == edge.to) {
            return false;
        }
        if (std::exchange(seen[node], 1) == 0) {
            ancestors.insert(ancestors.end(), parents_[node].begin(), parents_[node].end());
        }
    }
    parents_[edge.to].push_back(edge.from);
    return true;
}

std::vector<Edge> likelierEdges(const Grid<float>& probability, double least) {
    std::vector<Edge> edges;
    for (int a = 0; a < probability.rows(); ++a) {
        for (int b = a + 1; b < probability.rows(); ++b) {
            if (probability(a, b) + probability(b, a) >= least) {
                edges.push_back(probability(a, b) >= probability(b, a) ? Edge{a, b} : Edge{b, a});
            }
        }
    }
    std::ranges::stable_sort(edges, std::greater(), [&](Edge edge) { return probability(edge.from, edge.to); });
    return edges;
}

AcyclicGraph consensusGraph(const Grid<float>& probability, const EdgeRules& rules) {
    AcyclicGraph graph(probability.rows(), rules);
    for (const Edge edge : likelierEdges(probability, 0.5)) {
        if (!graph.add(edge)) {
            graph.add({edge.to, edge.from});
        }
    }
    return graph;
}

} // namespace flingbn
