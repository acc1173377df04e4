#include "ui/figures/comparison_figures.h"

#include "core/base/number_text.h"
#include "core/model/checked.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/caption.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/captions.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/network/standing.h"

#include <algorithm>
#include <cmath>
#include <map>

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

// In a comparison colour stands for the groups, so signs are not shown.
std::vector<DrawnEdge> edgesOfBoth(const ComparisonResult& result, const ShownComparison& shown) {
    std::vector<DrawnEdge> both = drawnEdges(result.a, shown.a);
    std::ranges::copy(drawnEdges(result.b, shown.b), std::back_inserter(both));
    return both;
}

// The links that both groups' panels show. One keeps its head only where the two agree on its direction.
std::vector<DrawnEdge> commonLinks(const ComparisonResult& result, const ShownComparison& shown) {
    std::map<Edge, DrawnEdge> inB;
    for (const DrawnEdge& drawn : drawnEdges(result.b, shown.b)) {
        inB.emplace(unordered(drawn.edge), drawn);
    }
    std::vector<DrawnEdge> common;
    for (DrawnEdge drawn : drawnEdges(result.a, shown.a)) {
        if (const auto other = inB.extract(unordered(drawn.edge))) {
            const DrawnEdge& theirs = other.mapped();
            drawn.tied = drawn.tied || theirs.tied || drawn.edge != theirs.edge;
            if (drawn.kind != theirs.kind || (drawn.tied && drawn.kind != EdgeKind::Conducted)) {
                drawn.kind = result.a.cautious() ? EdgeKind::Leaning : EdgeKind::Undirected;
            }
            common.push_back(drawn);
        }
    }
    return common;
}

FigurePointer titledNetwork(NetworkDrawing drawing, const std::string& name, std::vector<DrawnEdge> edges) {
    drawing.title = name + ": " + countText(std::ssize(edges), "link");
    drawing.edges = std::move(edges);
    return std::make_shared<NetworkDrawing>(std::move(drawing));
}

std::string comparisonCaption(const ComparisonResult& result, const ShownComparison& shown, ComparisonPanels panels) {
    const bool own = panels != ComparisonPanels::Differences;
    std::string text =
        "The networks of " + result.nameA + " and " + result.nameB + ", with " +
        thresholdWords(shown.measure, shown.threshold) + "." +
        edgeSentences(own ? edgesOfBoth(result, shown) : commonLinks(result, shown), result.a.cautious());
    if (panels != ComparisonPanels::Networks) {
        text += " Common links are in both networks. A differing edge is in one, and less probable in the other by at "
                "least " +
                numberText(clearDifference) + ".";
    }
    text += result.test ? " A permutation test of the overall difference gave " + pValueText(result.test->pValue) +
                              " (" + countText(result.test->shuffles, "shuffle") + ")."
                        : " The differences were not tested against chance.";
    for (const auto& [name, network] : {std::pair(result.nameA, &result.a), std::pair(result.nameB, &result.b)}) {
        text += network->warnings.empty() ? "" : " " + name + ":";
        for (const std::string& warning : network->warnings) {
            text += " " + warning;
        }
    }
    return text;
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
    legend = standingLegend(
        result.a, panels == ComparisonPanels::Differences ? commonLinks(result, shown) : edgesOfBoth(result, shown),
        threshold, view.uncertainLinks, style);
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
        legend.push_back({"Other links are in one network only, with no clear difference"});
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
        figures.push_back(titledNetwork(nodes, result->nameA, drawnEdges(result->a, shown.a)));
        figures.push_back(titledNetwork(nodes, result->nameB, drawnEdges(result->b, shown.b)));
    }
    if (panels != ComparisonPanels::Networks) {
        figures.push_back(titledNetwork(nodes, "Common", commonLinks(*result, shown)));
        figures.push_back(differingEdges(nodes, *result, shown.edges));
    }
    FigurePointer whole = withLegend(
        panelsFigure(std::move(figures), true),
        [=](const FigureStyle& style) { return comparisonLegend(*result, shown, view, panels, colours, style); },
        [=] { return shownTable(*result, shown); });
    return withCaption(std::move(whole), comparisonCaption(*result, shown, panels));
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
