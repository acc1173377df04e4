#include "core/data/variable_names.h"
#include "ui/figures/plot.h"
#include "ui/figures/signals/signal_figures.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

FigurePointer spectraFigure(const Spectra& spectra) {
    constexpr double highest = 130; // past the second multiple of any mains
    const std::string& unit = spectra.channels.front().unit;
    Plot plot{{}, {"Frequency (Hz)"}, {unit.empty() ? "Power (dB)" : "Power (dB re 1 " + unit + "²/Hz)"}};
    const int last = std::min(spectra.power.columns() - 1, static_cast<int>(highest / spectra.step) + 2);
    PlotSeries median{"Median"};
    for (int c = 0; c < spectra.power.rows(); ++c) {
        const bool bad = spectra.bad[c] != 0;
        PlotSeries& series = plot.series.emplace_back(
            PlotSeries{.label = bad ? "Marked as bad" : "Each channel", .colour = bad ? 1 : -1, .faint = !bad});
        series.owner = {Pointed::Kind::Channel, spectra.channels[c].name, c};
        for (int k = 1; k < last; ++k) {
            series.x.push_back(k * spectra.step);
            series.y.push_back(spectra.power(c, k) > 0 ? 10 * std::log10(spectra.power(c, k)) : NAN);
        }
    }
    median.x = plot.series.front().x;
    for (std::size_t k = 0; k < median.x.size(); ++k) {
        std::vector<double> levels(plot.series.size());
        std::ranges::transform(plot.series, levels.begin(),
                               [=](const PlotSeries& s) { return std::isnan(s.y[k]) ? -HUGE_VAL : s.y[k]; });
        std::ranges::sort(levels);
        median.y.push_back(levels[levels.size() / 2]);
    }
    std::ranges::stable_partition(plot.series, &PlotSeries::faint);
    plot.series.push_back(std::move(median));
    return plotFigure(std::move(plot));
}

} // namespace flingbn
