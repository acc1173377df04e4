#include "ui/figures/network/network_figure.h"

#include "core/base/number_text.h"
#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/results/result_tables.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/captions.h"
#include "ui/figures/network/standing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

QString measureLabel(EdgeMeasure measure) {
    constexpr std::array labels = {"Probability", "Share of subsets", "Share of settings"};
    return labels[static_cast<int>(measure)];
}

int fillOf(ScalpRegion region) {
    // Neighbouring regions get colours that differ most.
    constexpr std::array<int, regionCount> fills = {4, 6, 2, 0, 3, 5, -1};
    return fills[static_cast<int>(region)];
}

/// The user's groups of nodes by name, and then the roles.
std::vector<std::string> nodeGroupsOf(const std::vector<Variable>& variables, const View& view) {
    std::vector<std::string> groups;
    for (const Variable& variable : variables) {
        const auto own = view.nodeGroups.find(variable.name);
        groups.push_back(own != view.nodeGroups.end()           ? own->second
                         : isOutcome(variable)                  ? "Outcome"
                         : isCurve(variable)                    ? ""
                         : variable.kind == VariableKind::Input ? "Input"
                                                                : "Fixed");
    }
    return groups;
}

/// Colours that no edge has.
std::map<std::string, int> fillsOfGroups(const std::vector<std::string>& groups) {
    constexpr std::array colours = {2, 3, 4, 6, 1};
    std::set<std::string> names(groups.begin(), groups.end());
    names.erase("");
    std::map<std::string, int> fills;
    for (const std::string& name : names) {
        fills.emplace(name, colours[fills.size() % colours.size()]);
    }
    return fills;
}

HeatMap matrixOf(const NetworkResult& result, const ShownGraph& graph) {
    HeatMap map{.x = {.label = "To (effect)"},
                .y = {.label = "From (cause)"},
                .values = result.values(graph.measure),
                .valueLabel = measureLabel(graph.measure).toStdString(),
                .dotLabel = thresholdLabel(graph.measure, graph.threshold).toStdString(),
                .valueRange = {{0, 1}},
                .squareCells = true};
    for (int i = 0; i < result.variableCount(); ++i) {
        map.values(i, i) = std::nan("");
    }
    for (int a = 0; a < result.variableCount() && !result.directed(); ++a) {
        map.x.label = map.y.label = "";
        for (int b = 0; b < a; ++b) {
            map.values(a, b) = std::nan("");
        }
    }
    map.y.categories = map.x.categories = markedNames(result.variables);
    for (const Edge edge : graph.arrows) {
        if (result.assumes(edge)) {
            map.values(edge.from, edge.to) = std::nan("");
        } else {
            map.dots.emplace_back(edge.from, edge.to);
        }
    }
    return map;
}

} // namespace

NetworkFigure::NetworkFigure(std::shared_ptr<const NetworkResult> result, const View& view, Placement placement,
                             bool tooFewChains)
    : result_(std::move(result)), view_(view), graph_(showGraph(*result_, view)), tooFewChains_(tooFewChains) {
    drawing_.placement = std::move(placement);
    if (drawing_.placement.layout == NetworkLayout::Matrix) {
        matrix_.emplace(matrixOf(*result_, graph_));
        return;
    }
    drawing_.edges = drawnEdges(*result_, graph_);
    if (view.strengths) {
        addStrengths(drawing_.edges, *result_);
    }
    drawing_.focus = graph_.narrowedTo;
    if (view.hiddenCauses) {
        drawing_.haloed = result_->hidden.driven();
    }
    if (view.colourRegions) {
        drawing_.fills = regionFills(result_->regions);
    } else {
        const std::vector<std::string> groups = nodeGroupsOf(result_->variables, view);
        groupFills_ = fillsOfGroups(groups);
        for (const std::string& group : std::span(groups).first(groupFills_.empty() ? 0 : groups.size())) {
            drawing_.fills.push_back(group.empty() ? -1 : groupFills_.at(group));
        }
    }
    std::ranges::transform(view.hidden, std::back_inserter(drawing_.hidden),
                           [this](const std::string& name) { return result_->indexOf(name); });
    std::erase(drawing_.hidden, -1);
    std::erase_if(drawing_.haloed, [this](int node) { return std::ranges::count(drawing_.hidden, node) > 0; });
    if (view.sizing != NodeSizing::Equal) {
        weighNodes();
    }
}

void NetworkFigure::weighNodes() {
    std::vector<int> degrees(result_->variableCount());
    for (const Edge edge : graph_.whole.arrows) {
        largestDegree_ =
            std::max(largestDegree_, ++degrees[view_.sizing == NodeSizing::InDegree ? edge.to : edge.from]);
    }
    for (const int degree : degrees) {
        drawing_.weights.push_back(degree / std::max(1.0, 1.0 * largestDegree_));
    }
}

const Figure& NetworkFigure::body() const {
    return matrix_ ? static_cast<const Figure&>(*matrix_) : drawing_;
}

void NetworkFigure::addNodeEntries(Legend& legend, const FigureStyle& style) const {
    if (const int count = result_->hidden.count(); !drawing_.haloed.empty()) {
        const QString text = count == 1 ? "Also driven by a hidden cause" : "Also driven by hidden causes";
        legend.push_back(discEntry(text, haloColour(style), haloColour(style), 0.9));
    } else if (count > 0) {
        legend.push_back({labelText("Allowing for " + countText(count, "hidden cause"))});
    }
    if (!drawing_.weights.empty()) {
        const QString what = view_.sizing == NodeSizing::InDegree ? "causes" : "effects";
        legend.push_back({QString("Node size: direct %1, from 0 to %2").arg(what).arg(largestDegree_)});
    }
    for (const auto& [group, fill] : groupFills_) {
        legend.push_back(discEntry(labelText(group), nodeFill(fill, style), nodeOutline(fill, style)));
    }
    if (view_.colourRegions) {
        std::ranges::copy(regionLegend(result_->regions, style), std::back_inserter(legend));
    }
}

Legend NetworkFigure::legend(const FigureStyle& style) const {
    Legend legend;
    if (!matrix_) {
        legend =
            standingLegend(*result_, drawing_.edges, thresholdLabel(graph_.measure, graph_.threshold, style.onScreen),
                           view_.uncertainLinks, style);
        if (view_.strengths && !result_->slopes.edges.empty()) {
            std::ranges::copy(
                strengthLegend(drawing_.edges, !result().fromTrials || result().scope.ends_with("baseline"), style),
                std::back_inserter(legend));
        }
    } else if (!result_->required.empty()) {
        legend.push_back({"Edges that were assumed beforehand are left blank"});
    }
    std::ranges::copy(checkingNote(*result_), std::back_inserter(legend));
    if (tooFewChains_) {
        legend.push_back({"Too few chains to tell whether this would repeat"});
    } else if (view_.falseRate && graph_.measure == EdgeMeasure::Probability && !graph_.whole.arrows.empty()) {
        const double rate = graph_.whole.expectedFalseRate;
        legend.push_back({labelText("Expected false discovery rate " + (rate < 0.001 ? "< 0.1%" : percentText(rate)))});
    }
    if (graph_.narrowedTo >= 0) {
        constexpr std::array what = {"", "causes", "effects", "causes and effects"};
        legend.push_back({QString("Only the direct %1 of %2")
                              .arg(what[static_cast<int>(view_.neighbourhood)],
                                   labelText(shownNames(result_->variables)[graph_.narrowedTo]))});
    }
    if (result_->partial) {
        legend.push_back({"From a partial fit"});
    }
    addNodeEntries(legend, style);
    return legend;
}

void NetworkFigure::paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const {
    body().paint(painter, paintLegend(painter, area, legend(style), style), style);
}

double NetworkFigure::heightFor(double width, const FigureStyle& style) const {
    return body().heightFor(width, style) + legendHeight(legend(style), width, style);
}

std::string NetworkFigure::caption() const {
    return networkCaption(*result_, graph_, matrix_ ? nullptr : &drawing_);
}

NumberTable NetworkFigure::numbers() const {
    return matrix_ ? matrixTable(result_->variables, result_->values(graph_.measure)) : shownTable(*result_, graph_);
}

std::shared_ptr<const NetworkFigure> NetworkFigure::withNodeAt(int node, QPointF point) const {
    auto moved = std::make_shared<NetworkFigure>(*this);
    moved->drawing_.placement.points[node] = drawing_.placement.within(point);
    return moved;
}

Placement placeNetwork(const NetworkResult& result, NetworkLayout layout, const Task& task) {
    return placeNodes(result.variables, layout, shapingEdges(result.edges.probability), task);
}

std::shared_ptr<const NetworkFigure> networkFigure(std::shared_ptr<const NetworkResult> result, const View& view,
                                                   const Task& task, bool tooFewChains) {
    Placement placement = withHeldNodes(placeNetwork(*result, view.layout, task), result->variables, view);
    return std::make_shared<NetworkFigure>(std::move(result), view, std::move(placement), tooFewChains);
}

std::vector<int> regionFills(const std::vector<ScalpRegion>& regions) {
    std::vector<int> fills(regions.size());
    std::ranges::transform(regions, fills.begin(), fillOf);
    return fills;
}

Legend regionLegend(const std::vector<ScalpRegion>& regions, const FigureStyle& style) {
    Legend legend;
    for (int index = 0; index < regionCount; ++index) {
        const auto region = static_cast<ScalpRegion>(index);
        if (region != ScalpRegion::Unplaced && std::ranges::find(regions, region) != regions.end()) {
            const int fill = fillOf(region);
            legend.push_back(discEntry(labelText(regionName(region)), nodeFill(fill, style), nodeOutline(fill, style)));
            legend.back().startsRow = legend.size() == 1;
        }
    }
    return legend;
}

QString thresholdLabel(EdgeMeasure measure, double threshold, bool evenWidth) {
    const std::string number = thresholdText(threshold);
    return measureLabel(measure) + (threshold > 0 ? " ≥ " : " > ") +
           labelText(evenWidth ? fixedText(parseNumber(number).value_or(0), 3) : number);
}

} // namespace flingbn
