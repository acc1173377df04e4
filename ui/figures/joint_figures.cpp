#include "ui/figures/joint_figures.h"

#include "core/base/number_text.h"
#include "core/numeric/subject_mean.h"
#include "core/results/effect_words.h"
#include "ui/figures/caption.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/network/standing.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

DrawnEdge drawnDifference(const ShownDifferences& shown, const Difference& one) {
    return {.edge = one.edge,
            .kind = strongerInSecond(one) ? EdgeKind::OnlyB : EdgeKind::OnlyA,
            .heavy = true,
            .tied = shown.isLink(one),
            .unsure = shown.chanceOf(one) < sureProbability};
}

/// Dots that would coincide are spread sideways, in the same way every time.
double jitterOf(std::size_t index) {
    return 0.36 * (std::fmod(0.618034 * static_cast<double>(index), 1) - 0.5);
}

/// A faint line from each person's dot in one condition to theirs in the other.
void addPairs(Plot& plot, const JointResult& result, const Difference& one) {
    std::map<std::string, PlotSeries> lines;
    for (std::size_t i = 0; i < one.own.size(); ++i) {
        if (const Subject& subject = result.subjects[i];
            !subject.person.empty() && (subject.group == result.nameA || subject.group == result.nameB)) {
            PlotSeries& line = lines.try_emplace(subject.person, PlotSeries{.colour = -1, .faint = true}).first->second;
            line.x.push_back(subject.group == result.nameB ? 1 : 0);
            line.y.push_back(one.own[i]);
        }
    }
    for (auto& [person, line] : lines) {
        plot.series.insert(plot.series.end(), line.x.size() == 2 ? 1 : 0, line);
    }
}

} // namespace

Placement placeJoint(const JointResult& result, NetworkLayout layout, const Task& task) {
    Grid<double> either = result.shared.edges.probability;
    for (const Difference& one : result.differences) {
        either(one.edge.from, one.edge.to) = std::max(either(one.edge.from, one.edge.to), one.probability);
    }
    return placeNodes(result.shared.variables, layout == NetworkLayout::Matrix ? NetworkLayout::Automatic : layout,
                      shapingEdges(either), task);
}

FigurePointer jointFigure(const std::shared_ptr<const JointResult>& result, const View& view,
                          const Placement& placement) {
    const ShownDifferences shown = showDifferences(*result, view);
    NetworkDrawing differing;
    differing.placement = withHeldNodes(placement, result->shared.variables, view);
    differing.paperColours = view.paperColours;
    NetworkDrawing shared = differing;
    for (auto one = shown.listed.rbegin(); one != shown.listed.rend(); ++one) {
        differing.edges.push_back(drawnDifference(shown, **one));
    }
    differing.title = "Differences: " + countText(std::ssize(differing.edges), "effect");
    const double threshold = view.falseRate ? View().threshold : view.threshold;
    shared.edges = drawnEdges(
        result->shared, showGraph(result->shared, {.threshold = threshold, .uncertainLinks = view.uncertainLinks}));
    addStrengths(shared.edges, result->shared);
    std::ranges::for_each(shared.edges, [](DrawnEdge& drawn) { drawn.sign = 0; }); // Colour stands for the groups.
    shared.title = "Shared network: " + countText(std::ssize(shared.edges), "link");
    const bool unsure = std::ranges::any_of(differing.edges, &DrawnEdge::unsure) ||
                        std::ranges::any_of(shared.edges, &DrawnEdge::unsure);
    const auto legend = [result, view, unsure, threshold = shown.threshold](const FigureStyle& style) {
        const auto entry = [&](const std::string& text, const DrawnEdge& sample) {
            return arrowEntry(labelText(text), edgeLook(sample, view.paperColours, 0.7 * style.fontSize, style), style);
        };
        const std::string stronger = result->contrast.hasGroups() ? "Stronger in " : "Stronger at ";
        Legend all = {{thresholdLabel(EdgeMeasure::Probability, threshold, style.onScreen) + ":"},
                      entry(stronger + result->nameA, {.kind = EdgeKind::OnlyA, .heavy = true}),
                      entry(stronger + result->nameB, {.kind = EdgeKind::OnlyB, .heavy = true})};
        all.insert(all.end(), unsure ? 1 : 0,
                   entry("Paler: below " + numberText(sureProbability), {.heavy = true, .tied = true, .unsure = true}));
        return all;
    };
    const FigurePointer panels = panelsFigure(
        {std::make_shared<NetworkDrawing>(std::move(differing)), std::make_shared<NetworkDrawing>(std::move(shared))},
        true);
    return withCaption(
        withLegend(panels, legend, [result, view] { return shownTable(*result, showDifferences(*result, view)); }),
        "(a) The effects that differ, from one fit of " +
            countText(std::ssize(result->subjects), result->paired ? "recording" : "subject") +
            (result->paired ? ", paired within people. " : ". ") + resultsSentence(*result, shown) +
            " A line without a head is a link whose direction is open. (b) The network that all share, with a "
            "probability of at least " +
            thresholdText(threshold) + "; width shows an effect's size.");
}

FigurePointer differenceFigure(const JointResult& result, Edge edge) {
    const Difference* const one = result.of(edge);
    if (one == nullptr || !one->sized) {
        return nullptr;
    }
    const bool byScore = !result.scores.empty() && !one->own.empty();
    const std::vector<Variable>& variables = result.shared.variables;
    std::vector<std::string> groups = {result.nameA, result.nameB};
    for (const Subject& subject : one->amongAll && !one->own.empty() ? result.subjects : std::vector<Subject>()) {
        groups.insert(groups.end(), subject.group.empty() || std::ranges::count(groups, subject.group) > 0 ? 0 : 1,
                      subject.group);
    }
    Plot plot{.title = edgeName(variables, edge),
              .x = byScore ? PlotAxis{.label = result.contrast.score}
                           : PlotAxis{.range = {{-0.5, groups.size() - 0.5}}, .categories = groups},
              .y = {.label = one->measure == Difference::Measure::Correlation
                                 ? "Correlation"
                                 : labelWithUnit("Effect", slopeUnit(variables[edge.from], variables[edge.to]))},
              .guides = {{PlotGuide::Horizontal, 0}},
              .legend = byScore && result.contrast.hasGroups(),
              .aspect = 0.75};
    if (!byScore) {
        addPairs(plot, result, *one);
    }
    NumberTable table{.columns = {"group", "score", "effect"}};
    for (int side = 0; side < std::ssize(groups); ++side) {
        const std::string& name = groups[side];
        PlotSeries dots{.label = name, .mark = Mark::Points, .colour = side};
        for (std::size_t i = 0; i < one->own.size(); ++i) {
            if (result.contrast.hasGroups() ? result.subjects[i].group == name : side == 0) {
                dots.x.push_back(byScore ? result.scores[i] : side + (result.paired ? 0 : jitterOf(i)));
                dots.y.push_back(std::isnan(dots.x.back()) ? std::nan("") : one->own[i]);
                dots.x.back() = std::isnan(dots.x.back()) ? 0 : dots.x.back();
                table.rows.push_back(
                    {result.subjects[i].group, byScore ? result.scores[i] : std::nan(""), one->own[i]});
            }
        }
        plot.series.insert(plot.series.end(), dots.x.empty() ? 0 : 1, dots);
        const double mean = side == 0 ? one->effectA : side == 1 ? one->effectB : meanOverSubjects(dots.y).mean;
        plot.series.insert(plot.series.end(), byScore ? 0 : 1,
                           {.x = {side - 0.3, side + 0.3}, .y = {mean, mean}, .colour = side});
    }
    return withCaption(
        withLegend(
            plotFigure(std::move(plot)), [](const FigureStyle&) { return Legend(); }, [table] { return table; }),
        edgeName(variables, edge) + ". " + differenceSentence(result, *one) +
            (one->own.empty() ? ""
                              : " Dots are the subjects' own effects, shrunk towards what the model expects of them."));
}

} // namespace flingbn
