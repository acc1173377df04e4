#include "ui/figures/network/standing.h"

#include "core/model/checked.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {

std::vector<DrawnEdge> drawnEdges(const NetworkResult& result, const ShownGraph& graph) {
    constexpr double leastLean = 0.02;
    std::vector<DrawnEdge> edges;
    std::set<Edge> drawn;
    for (const std::vector<Edge>* list : {&graph.undirected, &graph.arrows}) {
        for (Edge edge : *list) {
            if (!result.cautious()) {
                edges.push_back({edge, list == &graph.arrows ? EdgeKind::Arrow : EdgeKind::Undirected});
                continue;
            }
            if (!drawn.insert(unordered(edge)).second) {
                continue;
            }
            const double lead =
                result.edges.probability(edge.from, edge.to) - result.edges.probability(edge.to, edge.from);
            edge = lead < 0 ? reversed(edge) : edge;
            if (list == &graph.arrows && result.confirms(edge)) {
                edges.push_back({edge});
            } else {
                edges.push_back({.edge = edge,
                                 .kind = result.conducted(edge) ? EdgeKind::Conducted : EdgeKind::Leaning,
                                 .tied = std::abs(lead) < leastLean * result.edges.link(edge.from, edge.to)});
            }
        }
    }
    std::ranges::stable_partition(edges, [](const DrawnEdge& one) { return one.kind != EdgeKind::Arrow; });
    return edges;
}

Legend standingLegend(const NetworkResult& result, const std::vector<DrawnEdge>& edges, const QString& threshold,
                      bool uncertainLinks, const FigureStyle& style) {
    Legend legend;
    const auto add = [&](const QString& text, EdgeKind kind, bool stays) {
        if (stays || std::ranges::count(edges, kind, &DrawnEdge::kind) > 0) {
            legend.push_back(arrowEntry(text, edgeLook(kind, false, false, 0.7 * style.fontSize, style), style));
        }
    };
    if (!result.cautious()) {
        add(threshold, EdgeKind::Arrow, true);
        add("Linked, direction uncertain", EdgeKind::Undirected, style.onScreen && uncertainLinks);
        return legend;
    }
    const bool scalp = std::ranges::count(result.checks, Doubt::Conduction, &LinkCheck::doubt) > 0;
    legend.push_back({threshold + ":"});
    add("Direction confirmed", EdgeKind::Arrow, style.onScreen);
    add("Linked; direction unconfirmed", EdgeKind::Leaning, style.onScreen && !scalp);
    add("Linked with no delay; may be volume conduction", EdgeKind::Conducted, style.onScreen && scalp);
    return legend;
}

Legend checkingNote(const NetworkResult& result) {
    switch (result.checking) {
    case Checking::Done:
        return result.assumptionsFail ? Legend{{"The model's assumptions fail in places; a link may be indirect or "
                                                "come from a shared cause"}}
                                      : Legend();
    case Checking::Pending:
        return {{"Directions not yet checked"}};
    default:
        return {{"The model alone; directions unchecked"}};
    }
}

} // namespace flingbn
