#include "ui/figures/network/standing.h"

#include "core/base/number_text.h"
#include "core/model/checked.h"
#include "ui/figures/lettering.h"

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
    if (!networkTitle(result).empty()) {
        legend.push_back({QString::fromStdString(networkTitle(result) + ".")});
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
    add("Unconfirmed", EdgeKind::Leaning, style.onScreen && !scalp && !result.fromTrials);
    add("No delay (volume conduction?)", EdgeKind::Conducted, style.onScreen && scalp);
    add("Assumed beforehand", EdgeKind::Assumed, false);
    return legend;
}

void addStrengths(std::vector<DrawnEdge>& edges, const NetworkResult& result) {
    double largest = 1e-9;
    for (const auto& [edge, slope] : result.slopes.edges) {
        largest = std::max(largest, result.edges.link(edge.from, edge.to) >= 0.5 ? slope.explained : 0);
    }
    for (DrawnEdge& drawn : edges) {
        const auto [from, to] = drawn.edge;
        drawn.unsure = drawn.kind != EdgeKind::Assumed &&
                       (drawn.kind == EdgeKind::Arrow ? result.edges.probability(from, to)
                                                      : result.edges.link(from, to)) < sureProbability;
        if (const EdgeSlope* const slope = result.slopes.of(drawn.edge)) {
            drawn.explained = std::min(1.0, slope->explained / largest);
            drawn.sign =
                slope->kind == EdgeSlope::Kind::Coupling && !result.scope.ends_with("baseline") ? 0 : slope->sign();
        }
    }
}

Legend strengthLegend(const std::vector<DrawnEdge>& edges, bool signs, const FigureStyle& style) {
    Legend legend;
    const auto add = [&](const QString& text, DrawnEdge sample, bool drawn) {
        sample.tied = true;
        if (drawn || (style.onScreen && (signs || sample.unsure))) {
            legend.push_back(arrowEntry(text, edgeLook(sample, false, 0.7 * style.fontSize, style), style));
            legend.back().spare = sample.sign == 0;
        }
    };
    add("Positive", {.explained = 0.2, .sign = 1}, std::ranges::count(edges, 1, &DrawnEdge::sign) > 0);
    add("Negative", {.explained = 0.2, .sign = -1}, std::ranges::count(edges, -1, &DrawnEdge::sign) > 0);
    add("No single sign", {.explained = 0.2}, signs && std::ranges::count(edges, 0, &DrawnEdge::sign) > 0);
    add("Below " + labelText(numberText(sureProbability)), {.explained = 0.2, .unsure = true},
        std::ranges::any_of(edges, &DrawnEdge::unsure));
    if (style.onScreen || !edges.empty()) {
        legend.push_back({.text = "Width: size", .spare = true});
        legend.front().startsRow = true;
    }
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
