#include "ui/figures/opinions_figure.h"

#include "core/base/number_text.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"
#include "core/results/opinion_words.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/standing.h"

#include <algorithm>
#include <set>

namespace flingbn {
namespace {

FigurePointer panelOf(const SecondOpinion& opinion, const Placement& placement) {
    auto drawing = std::make_shared<NetworkDrawing>();
    drawing->placement = placement;
    drawing->title = nameOf(otherMethodNames, opinion.method) + ": " + countText(linkCount(opinion), "link");
    for (const Edge edge : opinion.edges) {
        if (!std::ranges::binary_search(opinion.edges, reversed(edge))) {
            drawing->edges.push_back({edge, EdgeKind::OnlyA});
        } else if (edge.from < edge.to) {
            drawing->edges.push_back({.edge = edge, .kind = EdgeKind::OnlyA, .tied = true});
        }
    }
    return drawing;
}

} // namespace

FigurePointer opinionsFigure(const NetworkFigure& network) {
    const NetworkResult& result = network.result();
    if (result.opinions.empty()) {
        return nullptr;
    }
    auto ours = std::make_shared<NetworkDrawing>(network.drawing());
    if (network.matrix() != nullptr) {
        ours->placement = placeNodes(result.variables, NetworkLayout::Circle);
    }
    // The others are shown whole, so ours is too.
    ours->edges =
        drawnEdges(result, {.arrows = network.graph().whole.arrows, .undirected = network.graph().whole.undirected});
    ours->focus = -1;
    ours->fills = ours->haloed = {};
    ours->weights = {};
    std::set<Edge> links;
    for (const DrawnEdge& drawn : ours->edges) {
        links.insert(unordered(drawn.edge));
    }
    ours->title = "FLiNG-BN: " + countText(std::ssize(links), "link");
    std::vector<FigurePointer> panels = {ours};
    Legend notes = checkingNote(result);
    for (const SecondOpinion& opinion : result.opinions) {
        if (opinion.applies()) {
            panels.push_back(panelOf(opinion, ours->placement));
        } else {
            notes.push_back(
                {labelText(nameOf(otherMethodNames, opinion.method) + " does not apply to so small a sample")});
        }
    }
    const auto legend = [network, ours, notes](FigureStyle style) {
        style.onScreen = false; // No threshold moves here, so entries need not hold their places.
        const ShownGraph& graph = network.graph();
        Legend entries =
            standingLegend(network.result(), ours->edges, thresholdLabel(graph.measure, graph.threshold), true, style);
        ArrowLook look = edgeLook(EdgeKind::OnlyA, false, false, 0.7 * style.fontSize, style);
        entries.push_back(arrowEntry("Another method's direction, unchecked", look, style));
        entries.back().startsRow = true;
        look.head = ArrowHead::None;
        entries.push_back(arrowEntry("Its link without a direction", look, style));
        entries.insert(entries.end(), notes.begin(), notes.end());
        return entries;
    };
    return withLegend(panelsFigure(std::move(panels), true), legend);
}

} // namespace flingbn
