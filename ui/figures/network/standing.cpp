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
            const double lead =
                result.edges.probability(edge.from, edge.to) - result.edges.probability(edge.to, edge.from);
            const bool tied = std::abs(lead) < leastLean * result.edges.link(edge.from, edge.to);
            if (result.assumes(edge)) {
                edges.push_back({edge, EdgeKind::Assumed});
                continue;
            }
            if (!result.directed()) {
                edges.push_back({edge, EdgeKind::Undirected});
                continue;
            }
            if (list == &graph.arrows && result.confirmsLoop(edge)) {
                edges.push_back({edge});
                continue;
            }
            if (!result.cautious() && !tied) {
                edges.push_back({edge, list == &graph.arrows ? EdgeKind::Arrow : EdgeKind::Undirected});
                continue;
            }
            if (!drawn.insert(unordered(edge)).second) {
                continue;
            }
            if (!result.cautious()) {
                edges.push_back({edge, EdgeKind::Undirected});
                continue;
            }
            edge = lead < 0 ? reversed(edge) : edge;
            if (list == &graph.arrows && result.confirms(edge)) {
                edges.push_back({edge});
            } else {
                edges.push_back({.edge = edge,
                                 .kind = result.conducted(edge) ? EdgeKind::Conducted : EdgeKind::Leaning,
                                 .tied = tied});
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
    if (result.kind != NetworkKind::Effects) {
        legend.push_back({QString::fromStdString(networkTitle(result.kind) + ".")});
    }
    if (!result.directed()) {
        add(threshold, EdgeKind::Undirected, true);
        return legend;
    }
    if (!result.cautious()) {
        add(threshold, EdgeKind::Arrow, true);
        add("Linked, direction uncertain", EdgeKind::Undirected, style.onScreen && uncertainLinks);
        add("Assumed beforehand", EdgeKind::Assumed, false);
        return legend;
    }
    const bool scalp = std::ranges::count(result.checks, Doubt::Conduction, &LinkCheck::doubt) > 0;
    legend.push_back({threshold + ":"});
    add("Direction confirmed", EdgeKind::Arrow, style.onScreen);
    add("Linked; direction unconfirmed", EdgeKind::Leaning, style.onScreen && !scalp);
    add("Linked with no delay; may be volume conduction", EdgeKind::Conducted, style.onScreen && scalp);
    add("Assumed beforehand", EdgeKind::Assumed, false);
    return legend;
}

void addStrengths(std::vector<DrawnEdge>& edges, const Slopes& slopes) {
    for (DrawnEdge& drawn : edges) {
        if (const EdgeSlope* const slope = slopes.of(drawn.edge)) {
            drawn.explained = slope->explained;
            drawn.sign = slope->sign();
        }
    }
}

Legend strengthLegend(const std::vector<DrawnEdge>& edges, const FigureStyle& style) {
    Legend legend;
    if (!style.onScreen &&
        std::ranges::none_of(edges, [](const DrawnEdge& one) { return one.explained.has_value(); })) {
        return legend;
    }
    const auto add = [&](const QString& text, double explained, int sign) {
        const DrawnEdge sample{.tied = true, .explained = explained, .sign = sign};
        legend.push_back(arrowEntry(text, edgeLook(sample, false, 0.7 * style.fontSize, style), style));
    };
    for (const auto& [text, sign] :
         {std::pair("Positive", 1), std::pair("Negative", -1), std::pair("No single sign", 0)}) {
        if (style.onScreen || std::ranges::count(edges, sign, &DrawnEdge::sign) > 0) {
            add(text, 0.2, sign);
        }
    }
    legend.push_back({.text = "Variance explained:", .startsRow = true});
    add("5%", 0.05, 0);
    add("60%", 0.6, 0);
    legend.front().startsRow = true;
    return legend;
}

Legend checkingNote(const NetworkResult& result) {
    switch (result.checking) {
    case Checking::Done:
        if (result.assumptionsFail) {
            return {{"The model's assumptions fail in places; a link may be indirect or come from a shared cause"}};
        }
        return {};
    case Checking::Pending:
        return {{"Directions not yet checked"}};
    default:
        return {{"The model alone; directions unchecked"}};
    }
}

} // namespace flingbn
