#include "ui/figures/coupling_figure.h"

#include "core/model/couplings.h"
#include "core/model/dynamic_draws.h"
#include "ui/figures/caption.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/legend.h"
#include "ui/figures/plot.h"

#include <algorithm>

namespace flingbn {
namespace {

/// Adds the mean over people at one place, with its 95% interval.
void addMean(PlotSeries& series, double x, const SubjectMean& mean) {
    const double half = mean.halfWidth();
    series.x.push_back(x);
    series.y.push_back(mean.mean);
    series.lower.push_back(mean.mean - half);
    series.upper.push_back(mean.mean + half);
}

FigurePointer aboutZero(PlotAxis x, const std::string& measure, const PlotSeries& series,
                        const std::string& title = " ") {
    return plotFigure({.title = title,
                       .x = std::move(x),
                       .y = {.label = measure},
                       .series = {series},
                       .guides = {{PlotGuide::Horizontal, 0}},
                       .legend = false,
                       .aspect = 0.7});
}

} // namespace

FigurePointer couplingFigure(const Fit& fit, Edge edge) {
    const TrialFrame& frame = *fit.trials();
    const Coupling* const coupling = couplingOf(frame, edge);
    if (coupling == nullptr || fit.pooled) {
        return nullptr;
    }
    PlotSeries spectrum;
    std::vector<double> own(coupling->spectra.rows());
    for (int f = 0; f < coupling->spectra.columns(); ++f) {
        for (int i = 0; i < std::ssize(own); ++i) {
            own[i] = 1000 * coupling->spectra(i, f);
        }
        addMean(spectrum, frame.hertz[f], meanOverPersons(own, frame.persons));
    }
    PlotSeries course;
    for (int w = 0; w < std::ssize(frame.windows); ++w) {
        addMean(course, 0.5 * (frame.windows[w].from + frame.windows[w].to),
                meanOverPersons(ownChanges(frame, *coupling, w), frame.persons));
    }
    PlotSeries people{.mark = Mark::Points, .y = ownCorrelations(frame, *coupling)};
    std::ranges::sort(people.y);
    std::ranges::generate_n(std::back_inserter(people.x), std::ssize(people.y),
                            [rank = 0.0]() mutable { return ++rank; });
    std::vector<FigurePointer> panels = {
        aboutZero({.label = "Frequency (Hz)"}, "Gain × 1000", spectrum, edgeName(fit.variables, edge)),
        aboutZero({.label = "People, in order", .wholeNumbers = true}, "Lagged correlation", people)};
    if (!course.x.empty()) {
        panels.push_back(aboutZero({.label = "Time (s)"},
                                   hasBaseline(frame) ? "Change from the baseline" : "Lagged correlation", course));
    }
    NumberTable table{.columns = {"panel", "x", "value", "lower", "upper"}};
    for (const auto& [name, series] :
         {std::pair("spectrum", &spectrum), std::pair("people", &people), std::pair("time", &course)}) {
        for (std::size_t k = 0; k < series->x.size(); ++k) {
            const bool banded = !series->lower.empty();
            table.rows.push_back({name, series->x[k], series->y[k], banded ? NumberCell(series->lower[k]) : "",
                                  banded ? NumberCell(series->upper[k]) : ""});
        }
    }
    return withCaption(
        withLegend(
            panelsFigure(std::move(panels)), [](const FigureStyle&) { return Legend(); }, [table] { return table; }),
        "The delay " + edgeName(fit.variables, edge) +
            ": the part of its gain at each frequency, and each person's lagged correlation" +
            (course.x.empty() ? "" : ", and its course around the event") +
            ". Both are the difference between forward and reversed time. Bands are 95% intervals over people.");
}

} // namespace flingbn
