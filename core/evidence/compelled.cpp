#include "core/evidence/compelled.h"

namespace flingbn {
namespace {

/// Whether a collider, or one of Meek's first three rules, forbids reversing the edge.
bool follows(const AcyclicGraph& graph, const std::set<Edge>& known, Edge edge) {
    const auto [from, to] = edge;
    for (const int earlier : graph.parents()[from]) {
        if (known.contains({earlier, from}) && !graph.joins(earlier, to)) {
            return true;
        }
    }
    for (const int other : graph.parents()[to]) {
        if (other == from) {
            continue;
        }
        if (!graph.joins(other, from) || (known.contains({from, other}) && known.contains({other, to}))) {
            return true;
        }
        for (const int third : graph.parents()[to]) {
            if (third != from && third != other && graph.joins(third, from) && !graph.joins(third, other) &&
                !(graph.has({other, from}) && graph.has({third, from}))) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

std::set<Edge> compelledEdges(const AcyclicGraph& graph, const EdgeRules& rules) {
    std::set<Edge> known;
    for (bool grown = true; grown;) {
        grown = false;
        for (int to = 0; to < std::ssize(graph.parents()); ++to) {
            for (const int from : graph.parents()[to]) {
                if (!rules.allows(to, from) || follows(graph, known, {from, to})) {
                    grown = known.insert({from, to}).second || grown;
                }
            }
        }
    }
    return known;
}

} // namespace flingbn
