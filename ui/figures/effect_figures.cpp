#include "ui/figures/effect_figures.h"

#include "core/base/number_text.h"
#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/posterior/draws.h"
#include "core/posterior/dynamic_effects.h"
#include "core/results/effect_words.h"
#include "ui/figures/caption.h"
#include "ui/figures/coupling_figure.h"
#include "ui/figures/series_painter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

PlotSeries banded(const std::vector<double>& times, const Band& band, int colour) {
    return {.x = times, .y = band.mean, .lower = band.lower, .upper = band.upper, .colour = colour};
}

std::string fittedName(const Fit& fit, int variable) {
    const double power = fit.powerOf(variable);
    return markedNames(fit.variables)[variable] + (power == 1 ? "" : power == 0 ? " (log)" : " (square root)");
}

/// The unit of a change in a node. An outcome's is on its own scale.
std::string changeUnit(const Fit& fit, int variable) {
    const Variable& own = fit.variables[variable];
    return own.kind == VariableKind::Event         ? "log hazard"
           : isOutcome(own) && !own.levels.empty() ? "log odds"
                                                   : fit.fittedUnit(variable);
}

Plot changePlot(const Fit& fit, int variable, PlotSeries series) {
    return {.title = shownNames(fit.variables)[variable],
            .x = {.label = labelWithUnit(fit.timeAxis.name, fit.timeAxis.unit)},
            .y = {.label = fit.variables[variable].kind == VariableKind::Event
                               ? "Change in survival"
                               : labelWithUnit("Change", changeUnit(fit, variable))},
            .series = {std::move(series)},
            .guides = {{PlotGuide::Horizontal, 0}},
            .legend = false,
            .aspect = 0.7};
}

NumberTable whatIfTable(const std::vector<Variable>& variables, int raised, const WhatIf& outcome) {
    NumberTable table{.columns = {"variable", "path_probability", "time", "change", "lower", "upper"}};
    const auto addRows = [&](int variable, double probability, const Band& band) {
        for (std::size_t t = 0; t < outcome.times.size(); ++t) {
            table.rows.push_back(
                {variables[variable].name, probability, outcome.times[t], band.mean[t], band.lower[t], band.upper[t]});
        }
    };
    addRows(raised, 1, outcome.applied);
    for (const Response& response : outcome.responses) {
        addRows(response.variable, response.descendantProbability, response.change);
    }
    return table;
}

// How dense the observations are near each of some evenly spaced times, as a share of an even spread and at most 1.
std::vector<double> observedShares(const Fit& fit, int points) {
    const std::vector<double> weights = weightsOf(fit.frame);
    const int count = static_cast<int>(weights.size());
    const int reach = std::max(1, count / fit.frame.splines);
    std::vector<double> observed(points);
    for (int t = 0; t < points; ++t) {
        const int middle = t * (count - 1) / (points - 1);
        const int first = std::max(0, middle - reach);
        const int end = std::min(count, middle + reach + 1);
        const double share = std::accumulate(weights.begin() + first, weights.begin() + end, 0.0);
        observed[t] = std::min(1.0, share * count / (end - first));
    }
    return observed;
}

NumberTable surfaceTable(const EffectSurface& surface) {
    NumberTable table{.columns = {"cause_time", "effect_time", "mean", "lower", "upper"}};
    for (int cause = 0; cause < surface.mean.columns(); ++cause) {
        for (int effect = 0; effect < surface.mean.rows(); ++effect) {
            table.rows.push_back({surface.times[cause], surface.times[effect], surface.mean(effect, cause),
                                  surface.lower(effect, cause), surface.upper(effect, cause)});
        }
    }
    return table;
}

FigurePointer responseFigure(const Fit& fit, Edge edge) {
    const ImpulseResponse response = impulseResponse(fit, edge);
    if (response.draws == 0) {
        return nullptr;
    }
    NumberTable table{.columns = {"time", "response", "lower", "upper"}};
    for (std::size_t t = 0; t < response.times.size(); ++t) {
        table.rows.push_back(
            {response.times[t], response.effect.mean[t], response.effect.lower[t], response.effect.upper[t]});
    }
    const std::vector<std::string> names = shownNames(fit.variables);
    const std::string unit = fit.fittedUnit(edge.from);
    const std::string push = fit.powerOf(edge.from) == 1 ? "1" + (unit.empty() ? "" : " " + unit) : "1 (" + unit + ")";
    const Variable& cause = fit.variables[edge.from];
    const std::string since =
        cause.kind == VariableKind::Input   ? "Time since " + push + " of " + names[edge.from]
        : cause.kind != VariableKind::Fixed ? "Time since " + names[edge.from] + " rose by " + push
        : response.level < std::ssize(cause.levels)
            ? "Time, with " + names[edge.from] + " " + cause.levels[response.level] + " against " + cause.levels[0]
            : "Time, with " + names[edge.from] + " higher by " + push;
    const bool named = fit.timeAxis.unit.empty() && fit.timeAxis.name != "time" && fit.timeAxis.name != "Time";
    const FigurePointer plot =
        plotFigure({.x = {.label = labelWithUnit(since, named ? fit.timeAxis.name : fit.timeAxis.unit),
                          .range = {{0, response.times.back()}}},
                    .y = {.label = labelWithUnit("Change in " + names[edge.to], changeUnit(fit, edge.to))},
                    .series = {banded(response.times, response.effect, 0)},
                    .guides = {{PlotGuide::Horizontal, 0}},
                    .legend = false});
    const auto legend = [](const FigureStyle& style) {
        return style.onScreen ? Legend()
                              : Legend{seriesEntry({.label = "Expected change"}, style),
                                       patchEntry("95% credible band", bandColour(0, style))};
    };
    return withCaption(withLegend(plot, legend, [table] { return table; }),
                       "The response of " + fittedName(fit, edge.to) +
                           (cause.kind == VariableKind::Fixed ? " to a lasting difference in "
                                                              : " within a subject to a single push on ") +
                           fittedName(fit, edge.from) +
                           ", along every path, if the edge runs this way. The band is a 95% credible band.");
}

} // namespace

std::string edgeName(const std::vector<Variable>& variables, Edge edge) {
    const std::vector<std::string> names = markedNames(variables);
    return names[edge.from] + " → " + names[edge.to];
}

FigurePointer effectFigure(const Fit& fit, Edge edge, Reading reading) {
    if (fit.dynamics) {
        return fit.trials() != nullptr ? couplingFigure(fit, edge) : responseFigure(fit, edge);
    }
    // With fewer points than splines, a fast rhythm would be drawn as a slower one.
    const int points = std::max(std::clamp(3 * fit.frame.splines, 60, 120), 3 * fit.frame.splines / 2) + 1;
    const EffectSurface surface = effectSurface(fit, edge, points, reading);
    if (surface.draws == 0) {
        return nullptr;
    }
    const auto axis = [&](int variable) {
        return PlotAxis{
            .label = labelWithUnit(shownNames(fit.variables)[variable] + ": " + fit.timeAxis.name, fit.timeAxis.unit),
            .range = {{surface.times.front(), surface.times.back()}}};
    };
    const std::string unit = slopeUnit({.unit = fit.fittedUnit(edge.from)}, {.unit = fit.fittedUnit(edge.to)});
    HeatMap map{.title = fittedName(fit, edge.from) + " → " + fittedName(fit, edge.to),
                .x = axis(edge.from),
                .y = axis(edge.to),
                .values = surface.mean,
                .valueLabel = labelWithUnit("Effect", unit),
                .diverging = true,
                .squareCells = true,
                .strengths = Grid<double>(points, points)};
    const std::vector<double> observed = observedShares(fit, points);
    double largest = 0;
    for (int row = 0; row < points; ++row) {
        for (int column = 0; column < points; ++column) {
            const bool mayBeZero = surface.lower(row, column) <= 0 && surface.upper(row, column) >= 0;
            const double support = observed[row] * observed[column];
            map.strengths(row, column) = support * (mayBeZero ? 0.4 : 1);
            largest = std::max(largest, support * std::abs(surface.mean(row, column)));
        }
    }
    // Wild values where hardly anyone was seen must not set the scale.
    map.valueRange = {-largest, largest};
    const std::string caption =
        "The direct effect of " + fittedName(fit, edge.from) + " at one time (across) on " + fittedName(fit, edge.to) +
        " at another (up), if the edge runs this way. Red is positive and blue negative. "
        "Colours fade where the 95% credible interval includes zero, and where few observations were made.";
    const auto legend = [](const FigureStyle&) { return Legend{{"Faded: could be zero, or few observations"}}; };
    return withCaption(withLegend(heatMapFigure(std::move(map)), legend, [surface] { return surfaceTable(surface); }),
                       caption);
}

FigurePointer chainAgreementFigure(const EdgeSummary& edges, const std::vector<Variable>& variables, Edge edge) {
    // The second series stands behind the first, so the bars read as stacked.
    PlotSeries forwards{.label = edgeName(variables, edge), .mark = Mark::Bars};
    PlotSeries either{.label = edgeName(variables, {edge.to, edge.from}), .mark = Mark::Bars, .colour = 1};
    NumberTable table{.columns = {"chain", "probability", "reverse_probability"}};
    forwards.y = edges.ofEachChain(edge);
    const std::vector<double> backwards = edges.ofEachChain({edge.to, edge.from});
    for (std::size_t chain = 0; chain < backwards.size(); ++chain) {
        forwards.x.push_back(static_cast<double>(chain + 1));
        either.y.push_back(forwards.y[chain] + backwards[chain]);
        table.rows.push_back({forwards.x.back(), forwards.y[chain], backwards[chain]});
    }
    either.x = forwards.x;
    const FigurePointer bars =
        plotFigure({.x = {.label = "Chain", .wholeNumbers = true},
                    .y = {.label = "Probability", .range = {{0, std::max(1.0, std::ranges::max(either.y))}}},
                    .series = {either, forwards},
                    .legend = false,
                    .aspect = 0.4});
    return withLegend(
        bars,
        [=](const FigureStyle& style) { return Legend{seriesEntry(forwards, style), seriesEntry(either, style)}; },
        [table] { return table; });
}

FigurePointer whatIfFigure(const Fit& fit, const Intervention& intervention, const WhatIf& outcome, int first,
                           int count) {
    Plot raise = changePlot(fit, intervention.variable, banded(outcome.times, outcome.applied, 1));
    raise.title += ", raised";
    const PlotSeries asked{.label = "Raise asked for",
                           .mark = Mark::DashedLine,
                           .x = {outcome.times.front(), intervention.start, intervention.start, intervention.end,
                                 intervention.end, outcome.times.back()},
                           .y = {0, 0, intervention.amount, intervention.amount, 0, 0},
                           .colour = -1};
    raise.series.insert(raise.series.begin(), asked);
    raise.x.range = {outcome.times.front(), outcome.times.back()};
    raise.guides.clear();
    const bool curve = isCurve(fit.variables[intervention.variable]);
    std::vector<FigurePointer> panels;
    if (curve || outcome.responses.empty()) {
        panels.push_back(plotFigure(std::move(raise)));
    }
    for (int i = first; i < std::min<int>(first + count, std::ssize(outcome.responses)); ++i) {
        const Response& response = outcome.responses[i];
        Plot plot = changePlot(fit, response.variable, banded(outcome.times, response.change, 0));
        plot.title += " (" + fixedText(response.descendantProbability, 2) + ")";
        panels.push_back(plotFigure(std::move(plot)));
    }
    const char* const applied =
        fit.dynamics ? "Course of the raised variable" : "Part that the basis functions can represent";
    const auto legend = [asked, applied, curve](const FigureStyle& style) {
        Legend all = {seriesEntry(asked, style),
                      seriesEntry({.label = applied, .colour = 1}, style),
                      seriesEntry({.label = "Expected change"}, style),
                      patchEntry("95% credible band", bandColour(0, style)),
                      {"In brackets: probability of a causal path"}};
        all.erase(all.begin(), all.begin() + (curve ? 0 : 2));
        return all;
    };
    return withLegend(panelsFigure(std::move(panels)), legend,
                      [variables = fit.variables, raised = intervention.variable, outcome] {
                          return whatIfTable(variables, raised, outcome);
                      });
}

} // namespace flingbn
