#include "ui/figures/lag_figure.h"

#include "core/data/variable_names.h"
#include "core/model/checked.h"
#include "ui/figures/series_painter.h"

namespace flingbn {

FigurePointer lagFigure(const Fit& fit, Edge pair) {
    constexpr double errorsInBand = 1.96;
    const LinkCheck* const check = fit.checks ? checkOf(fit.checks->links, pair) : nullptr;
    if (check == nullptr || check->profile.correlations.empty()) {
        return nullptr;
    }
    const LagProfile& profile = check->profile;
    const int most = static_cast<int>(profile.correlations.size()) / 2;
    const int sign = check->edge == pair ? 1 : -1;
    PlotSeries line;
    NumberTable table{.columns = {"lead", "correlation", "lower", "upper"}};
    for (int lag = -most; lag <= most; ++lag) {
        line.x.push_back(lag * profile.step);
        line.y.push_back(profile.correlations[most + sign * lag]);
        line.lower.push_back(line.y.back() - errorsInBand * profile.errors[most + sign * lag]);
        line.upper.push_back(line.y.back() + errorsInBand * profile.errors[most + sign * lag]);
        table.rows.push_back({line.x.back(), line.y.back(), line.lower.back(), line.upper.back()});
    }
    const PlotSeries points{.mark = Mark::Points, .x = line.x, .y = line.y};
    const std::vector<std::string> names = shownNames(fit.variables);
    const bool named = fit.timeAxis.unit.empty() && fit.timeAxis.name != "time" && fit.timeAxis.name != "Time";
    const FigurePointer plot =
        plotFigure({.x = {.label = labelWithUnit("Lead of " + names[pair.from] + " over " + names[pair.to],
                                                 named ? fit.timeAxis.name : fit.timeAxis.unit),
                          .range = {{line.x.front(), line.x.back()}}},
                    .y = {.label = "Correlation"},
                    .series = {line, points},
                    .guides = {{PlotGuide::Horizontal, 0}, {PlotGuide::Vertical, 0}},
                    .legend = false});
    const auto legend = [](const FigureStyle& style) {
        return style.onScreen ? Legend()
                              : Legend{seriesEntry({.label = "Changes that a curve's own past did not predict"}, style),
                                       patchEntry("95% confidence band", bandColour(0, style))};
    };
    return withLegend(plot, legend, [table] { return table; });
}

} // namespace flingbn
