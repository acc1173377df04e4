#include "ui/figures/quality_figures.h"

#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/data/variable_names.h"
#include "core/results/quality_table.h"
#include "ui/figures/caption.h"
#include "ui/figures/legend.h"
#include "ui/figures/plot.h"

#include <algorithm>

namespace flingbn {
namespace {

constexpr int predictedColour = 0;
constexpr int smoothedColour = 1;

FigurePointer panelOf(const Fit& fit, const FitQuality& quality, int variable, int subject, const std::string& title) {
    const PredictedCurve curve = quality.curveOf(variable, subject);
    const Mark mark = curve.times.size() > 1 ? Mark::Line : Mark::Points;
    return plotFigure(
        {.title = title,
         .x = {labelWithUnit(fit.timeAxis.name, fit.timeAxis.unit)},
         .y = {labelWithUnit(shownNames(fit.variables)[variable],
                             fit.powerOf(variable) == 1 && !(quality.inTime() && isCoarse(fit.variables[variable]))
                                 ? fit.variables[variable].unit
                                 : fit.fittedUnit(variable))},
         .series =
             {{"Predicted", mark, curve.times, curve.predicted, curve.lower, curve.upper, predictedColour},
              {.label = "Observed", .mark = Mark::Points, .x = curve.observedTimes, .y = curve.observed, .colour = -1},
              {.label = "Smoothed", .mark = mark, .x = curve.times, .y = curve.smoothed, .colour = smoothedColour}},
         .legend = false});
}

const char* heldWords(const FitQuality& quality) {
    return quality.inTime() ? "Latent course" : "Held by the basis";
}

} // namespace

FigurePointer qualityFigure(const Fit& fit, const FitQuality& quality) {
    PlotSeries held{.label = heldWords(quality), .mark = Mark::Bars, .colour = smoothedColour};
    PlotSeries explained{.label = quality.inTime() ? "Predicted from the past" : "Explained by its causes",
                         .mark = Mark::Bars,
                         .colour = predictedColour};
    for (const VariableQuality& own : quality.variables) {
        held.x.push_back(static_cast<double>(held.x.size()));
        held.y.push_back(100 * own.held);
        explained.y.push_back(100 * own.explained);
    }
    explained.x = held.x;
    const FigurePointer bars = plotFigure({.x = {.categories = shownNames(quality.curves.variables())},
                                           .y = {.label = "Share of the variance (%)", .range = {{0, 100}}},
                                           .series = {held, explained},
                                           .aspect = 0.45});
    return withCaption(
        withLegend(
            bars, [](const FigureStyle&) { return Legend(); }, [table = qualityTable(fit, quality)] { return table; }),
        std::string("The share of each variable's variance that ") +
            (quality.inTime() ? "the latent course holds, and that a subject's earlier values predict."
                              : "the basis holds, and that its causes predict in a subject who was left out."));
}

FigurePointer fittedCurvesFigure(const Fit& fit, const FitQuality& quality, int variable, std::optional<int> subject) {
    constexpr std::array<const char*, worstSubjectsNamed> ranks = {"Worst", "Second worst", "Third worst"};
    const std::vector<int>& subjects = quality.variables[variable].worstFirst;
    if (subject && std::ranges::count(subjects, *subject) == 0) {
        return nullptr;
    }
    std::vector<FigurePointer> panels = {
        panelOf(fit, quality, variable, subject.value_or(subjects[subjects.size() / 2]),
                subject ? sampleHeading(quality.curves) + " " + quality.curves.subjects()[*subject].name : "Typical")};
    for (std::size_t rank = 0; !subject && rank < std::min(ranks.size(), subjects.size() / 2); ++rank) {
        panels.push_back(panelOf(fit, quality, variable, subjects[rank], ranks[rank]));
    }
    const QString predicted = quality.inTime()                             ? "Predicted from the past, with 95% band"
                              : quality.variables[variable].causes.empty() ? "Mean curve, with 95% band"
                                                                           : "Predicted from its causes, with 95% band";
    return withLegend(
        panelsFigure(std::move(panels), !subject), [predicted, held = heldWords(quality)](const FigureStyle& style) {
            const auto line = [&](const QString& text, int colour) {
                return arrowEntry(text, {style.colour(colour), 2 * style.hairline(), ArrowHead::None}, style);
            };
            return Legend{discEntry("Observed", style.colour(-1), style.colour(-1), 0.3), line(held, smoothedColour),
                          line(predicted, predictedColour)};
        });
}

} // namespace flingbn
