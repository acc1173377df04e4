#include "ui/figures/comparison_figures.h"

#include "core/data/number_text.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/network/standing.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// The head is open unless every one of `owners` confirms the direction.
void addEdges(NetworkDrawing& drawing, const std::vector<Edge>& edges, EdgeKind kind,
              std::initializer_list<const NetworkResult*> owners) {
    for (const Edge edge : edges) {
        const auto doubts = [edge](const NetworkResult* owner) { return owner->cautious() && !owner->confirms(edge); };
        drawing.edges.push_back({.edge = edge, .kind = kind, .open = std::ranges::any_of(owners, doubts)});
    }
}

// An arrow that passes only in the other network, without a clear difference, is dashed: left out, it would look
// like a difference.
FigurePointer ownNetwork(NetworkDrawing drawing, const std::string& name, const NetworkResult& own, ShownGraph graph,
                         const std::vector<Edge>& borderline) {
    const auto has = [](const std::vector<Edge>& edges, Edge edge) {
        return std::ranges::find(edges, edge) != edges.end();
    };
    std::vector<Edge> nearly = borderline;
    std::erase_if(nearly,
                  [&](Edge edge) { return has(graph.arrows, edge) || (own.cautious() && !own.confirms(edge)); });
    std::erase_if(graph.undirected, [&](Edge edge) { return has(nearly, edge) || has(nearly, {edge.to, edge.from}); });
    addEdges(drawing, nearly, EdgeKind::Borderline, {&own});
    const std::vector<DrawnEdge> edges = drawnEdges(own, graph);
    drawing.edges.insert(drawing.edges.end(), edges.begin(), edges.end());
    drawing.title =
        name + ": " +
        (own.cautious() ? countText(std::ssize(edges), "link") : countText(std::ssize(graph.arrows), "edge"));
    return std::make_shared<NetworkDrawing>(std::move(drawing));
}

FigurePointer commonEdges(NetworkDrawing drawing, const ComparisonResult& result, const NetworkComparison& edges) {
    drawing.title = "Common: " + countText(std::ssize(edges.common), "edge");
    addEdges(drawing, edges.borderline, EdgeKind::Borderline, {&result.a, &result.b});
    addEdges(drawing, edges.common, EdgeKind::Arrow, {&result.a, &result.b});
    return std::make_shared<NetworkDrawing>(std::move(drawing));
}

FigurePointer differingEdges(NetworkDrawing drawing, const ComparisonResult& result, const NetworkComparison& edges) {
    drawing.title = "Differing: " + countText(std::ssize(edges.onlyA) + std::ssize(edges.onlyB), "edge");
    addEdges(drawing, edges.onlyA, EdgeKind::OnlyA, {&result.a});
    addEdges(drawing, edges.onlyB, EdgeKind::OnlyB, {&result.b});
    for (DrawnEdge& drawn : drawing.edges) {
        drawn.heavy = result.significant(drawn.edge);
    }
    return std::make_shared<NetworkDrawing>(std::move(drawing));
}

Legend comparisonLegend(const ComparisonResult& result, const ShownComparison& shown, const View& view,
                        ComparisonPanels panels, PairColours colours, const FigureStyle& style) {
    Legend legend;
    const auto add = [&](const QString& text, EdgeKind kind, bool heavy = false) {
        legend.push_back(
            arrowEntry(text, edgeLook(kind, heavy, view.paperColours, 0.7 * style.fontSize, style, colours), style));
    };
    const QString threshold = thresholdLabel(shown.measure, shown.threshold, style.onScreen);
    if (panels == ComparisonPanels::Differences) {
        add(threshold + " in both", EdgeKind::Arrow);
    } else {
        std::vector<DrawnEdge> both = drawnEdges(result.a, shown.a);
        std::ranges::copy(drawnEdges(result.b, shown.b), std::back_inserter(both));
        legend = standingLegend(result.a, both, threshold, view.uncertainLinks, style);
    }
    if (!shown.edges.borderline.empty() || style.onScreen) {
        add(panels == ComparisonPanels::Networks ? "Above the threshold only in the other; no clear difference"
                                                 : "Above the threshold in one; no clear difference",
            EdgeKind::Borderline);
    }
    std::string single;
    if (panels != ComparisonPanels::Networks) {
        add("Only in " + labelText(result.nameA), EdgeKind::OnlyA);
        add("Only in " + labelText(result.nameB), EdgeKind::OnlyB);
        const auto significant = [&](Edge edge) { return result.significant(edge); };
        const bool any =
            std::ranges::any_of(shown.edges.onlyA, significant) || std::ranges::any_of(shown.edges.onlyB, significant);
        if (any) {
            add(labelText("Heavy: adjusted p ≤ " + numberText(significanceLevel)), EdgeKind::Arrow, true);
        }
        if (result.a.cautious() || result.b.cautious()) {
            legend.push_back({"Open heads: direction unconfirmed"});
        }
        single = any ? "" : "; no edge drawn differs significantly";
    }
    legend.push_back({labelText(result.test ? "Overall difference: " + pValueText(result.test->pValue) + " (" +
                                                  countText(result.test->shuffles, "shuffle") + ")" + single
                                            : "Differences not tested against chance")});
    std::ranges::copy(checkingNote(result.a.checking == Checking::Done ? result.b : result.a),
                      std::back_inserter(legend));
    if (result.a.partial || result.b.partial) {
        legend.push_back({"From a partial fit"});
    }
    if (view.colourRegions) {
        std::ranges::copy(regionLegend(result.a.regions, style), std::back_inserter(legend));
    }
    return legend;
}

} // namespace

Placement placeComparison(const ComparisonResult& result, NetworkLayout layout, const Task& task) {
    Grid<double> either = result.a.edges.probability;
    std::ranges::transform(either.values(), result.b.edges.probability.values(), either.values().begin(),
                           [](double a, double b) { return std::max(a, b); });
    // The nodes stand for both fits, so they are marked as logarithms only if both took them.
    std::vector<Variable> variables = result.a.variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        if (variables[i].unit != result.b.variables[i].unit) {
            variables[i].unit.clear();
        }
    }
    return placeNodes(variables, layout == NetworkLayout::Matrix ? NetworkLayout::Automatic : layout,
                      shapingEdges(either), task);
}

FigurePointer comparisonFigure(const std::shared_ptr<const ComparisonResult>& result, const View& view,
                               const Placement& placement, ComparisonPanels panels, PairColours colours) {
    const ShownComparison shown = showComparison(*result, view);
    NetworkDrawing nodes;
    nodes.placement = withHeldNodes(placement, result->a.variables, view);
    nodes.paperColours = view.paperColours;
    nodes.colours = colours;
    if (view.colourRegions) {
        nodes.fills = regionFills(result->a.regions);
    }
    std::vector<FigurePointer> figures;
    if (panels != ComparisonPanels::Differences) {
        figures.push_back(ownNetwork(nodes, result->nameA, result->a, shown.a, shown.edges.borderline));
        figures.push_back(ownNetwork(nodes, result->nameB, result->b, shown.b, shown.edges.borderline));
    }
    if (panels != ComparisonPanels::Networks) {
        figures.push_back(commonEdges(nodes, *result, shown.edges));
        figures.push_back(differingEdges(nodes, *result, shown.edges));
    }
    return withLegend(
        panelsFigure(std::move(figures), true),
        [=](const FigureStyle& style) { return comparisonLegend(*result, shown, view, panels, colours, style); },
        [=] { return shownTable(*result, shown); });
}

FigurePointer comparedBasesFigure(const Fit& a, const Fit& b, const ComparisonResult& result, PairColours colours) {
    return basisFigure({namedBasis(result.nameA, a, colours[0]), namedBasis(result.nameB, b, colours[1])}, a.timeAxis);
}

FigurePointer differenceTestFigure(const DifferenceTest& test) {
    const auto [least, most] = std::ranges::minmax(test.shuffled);
    const int bins = std::clamp(static_cast<int>(1.5 * std::sqrt(test.shuffles)), 4, 30);
    const double width = most > least ? (most - least) / (bins - 1) : 0.02 * std::max(std::abs(most), 1.0);
    PlotSeries bars{.label = "Shuffled groups", .mark = Mark::Bars, .y = std::vector<double>(bins), .colour = -1};
    for (int bin = 0; bin < bins; ++bin) {
        bars.x.push_back(least + bin * width);
    }
    NumberTable table{.columns = {"labels", "distance"}, .rows = {{"true", test.observed}}};
    for (const double distance : test.shuffled) {
        ++bars.y[std::lround((distance - least) / width)];
        table.rows.push_back({"shuffled", distance});
    }
    const PlotSeries observed{.label = "True groups",
                              .x = {test.observed, test.observed},
                              .y = {0, 1.05 * std::ranges::max(bars.y)},
                              .colour = 5};
    const FigurePointer plot = plotFigure({.title = "Overall difference: " + pValueText(test.pValue),
                                           .x = {.label = "Distance between the two networks"},
                                           .y = {.label = "Shuffles", .wholeNumbers = true},
                                           .series = {bars, observed}});
    return withLegend(plot, [](const FigureStyle&) { return Legend(); }, [table] { return table; });
}

} // namespace flingbn
