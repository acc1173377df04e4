#include "ui/figures/basis_figures.h"

#include "core/base/number_text.h"
#include "core/data/sample_words.h"
#include "core/data/variable_names.h"
#include "core/results/effect_words.h"
#include "core/results/result_tables.h"
#include "ui/figures/caption.h"
#include "ui/figures/series_painter.h"

#include <algorithm>

namespace flingbn {
namespace {

int smoothPoints(const Fit& fit) {
    return std::clamp(12 * fit.frame.splines, 200, 1000) + 1;
}

// The second line is dashed, so that two groups stay apart in grey.
PlotSeries lineOf(const std::vector<NamedBasis>& bases, int index) {
    return {.label = bases[index].name,
            .mark = index % 2 == 1 ? Mark::DashedLine : Mark::Line,
            .colour = bases[index].colour};
}

Plot functionPlot(const std::vector<NamedBasis>& bases, std::size_t function, const TimeAxis& time) {
    Plot plot{.x = {.label = labelWithUnit(time.name, time.unit)}, .legend = false, .aspect = 0.7};
    std::string shares;
    for (int i = 0; i < std::ssize(bases); ++i) {
        const BasisSummary& basis = bases[i].basis;
        shares += i == 0 ? "" : ", ";
        if (function >= basis.functions.size()) {
            shares += "–";
            continue;
        }
        shares += wholePercent(bases[i].held * basis.varianceShare[function]);
        PlotSeries& series = plot.series.emplace_back(lineOf(bases, i));
        series.x = basis.times;
        series.y = basis.functions[function].mean;
        // A band holds for the subjects at hand, and another sample would move the function far more. Side by side,
        // bands would pass for a test.
        if (bases.size() == 1) {
            series.lower = basis.functions[function].lower;
            series.upper = basis.functions[function].upper;
        }
    }
    plot.title = "Function " + std::to_string(function + 1) + " (" + shares + ")";
    return plot;
}

// The functions share one scale, so their panels share one range.
std::pair<double, double> commonRange(const std::vector<NamedBasis>& bases) {
    double least = 0;
    double most = 0;
    for (const NamedBasis& named : bases) {
        for (const Band& band : named.basis.functions) {
            least = std::min(least, std::ranges::min(band.lower));
            most = std::max(most, std::ranges::max(band.upper));
        }
    }
    return {least - 0.04 * (most - least), most + 0.04 * (most - least)};
}

NumberTable basesTable(const std::vector<NamedBasis>& bases) {
    NumberTable all;
    for (const NamedBasis& named : bases) {
        NumberTable own = basisTable(named.basis);
        all.columns = own.columns;
        all.columns.emplace_back("fit");
        for (std::vector<NumberCell>& row : own.rows) {
            all.rows.emplace_back(std::move(row)).emplace_back(named.name);
        }
    }
    return all;
}

} // namespace

NamedBasis namedBasis(std::string name, const Fit& fit, int colour) {
    return {std::move(name), summariseBasis(fit, smoothPoints(fit)), colour, fit.frame.varianceKept};
}

FigurePointer basisFigure(std::vector<NamedBasis> bases, const TimeAxis& time) {
    std::size_t count = bases.front().basis.functions.size();
    for (std::size_t i = 1; i < bases.size(); ++i) {
        bases[i].basis = alignBasis(std::move(bases[i].basis), bases.front().basis);
        count = std::max(count, bases[i].basis.functions.size());
    }
    std::ranges::sort(bases, {}, &NamedBasis::colour);
    std::vector<FigurePointer> panels;
    for (std::size_t function = 0; function < count; ++function) {
        Plot plot = functionPlot(bases, function, time);
        plot.y = {.label = "Value", .range = commonRange(bases)};
        panels.push_back(plotFigure(std::move(plot)));
    }
    const auto legend = [bases](const FigureStyle& style) {
        Legend entries;
        for (int i = 0; i < std::ssize(bases); ++i) {
            entries.push_back(seriesEntry(lineOf(bases, i), style));
        }
        if (bases.size() == 1) {
            entries.front().text = "Estimate";
            entries.push_back(patchEntry("95% band, for these subjects", bandColour(bases.front().colour, style)));
        } else {
            entries.push_back({"Not tested: two samples differ by chance too"});
        }
        entries.push_back({"In brackets: share of the curves' variance"});
        return entries;
    };
    const std::string caption =
        "The basis functions, which are the shapes that all curves are built from, with each one's share of the "
        "curves' variance. " +
        (bases.size() == 1
             ? "Together they hold " + wholePercent(bases.front().held) +
                   ". Bands are 95% credible bands for these subjects; another sample would vary more."
             : "The differences between the fits' functions were not tested, and two samples differ by chance too.");
    return withCaption(withLegend(panelsFigure(std::move(panels)), legend, [bases] { return basesTable(bases); }),
                       caption);
}

FigurePointer fittedCurveFigure(const Fit& fit, const CurveSet& curves, int subject, int variable, int colour) {
    const Variable& measured = curves.variables()[variable];
    const std::span<const double> times = curves.times(subject, variable);
    const std::span<const double> values = curves.values(subject, variable);
    FittedCurve fitted = fittedCurve(fit, curves, subject, variable, smoothPoints(fit));
    return plotFigure(
        {.title = (sampleNoun(curves) == "subject" ? "Subject " : "") + curves.subjects()[subject].name,
         .x = {.label = labelWithUnit(fit.timeAxis.name, fit.timeAxis.unit)},
         .y = {.label = labelWithUnit(shownNames(curves.variables())[variable], measured.unit)},
         .series =
             {{.label = "Data",
               .mark = Mark::Points,
               .x = {times.begin(), times.end()},
               .y = {values.begin(), values.end()},
               .colour = -1},
              {.label = "Fitted curve", .x = std::move(fitted.times), .y = std::move(fitted.values), .colour = colour}},
         .aspect = 0.45});
}

} // namespace flingbn
