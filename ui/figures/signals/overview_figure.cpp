#include "core/base/ledger.h"
#include "core/base/number_text.h"
#include "core/data/variable_names.h"
#include "ui/figures/lettering.h"
#include "ui/figures/plot.h"
#include "ui/figures/scalp_map.h"
#include "ui/figures/signals/signal_figures.h"

#include <QPainter>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

std::string groupLabel(const GroupSignals::Group& group) {
    return (group.name.empty() ? "All" : group.name) + " (" + peopleText(group.people) + ")";
}

std::string powerLabel(const GroupSignals& found) {
    const std::string unit = sharedUnit(found.channels);
    return unit.empty() ? "Power (dB)"
                        : "Power (dB re 1 " + (unit.find('/') == std::string::npos ? unit : "(" + unit + ")") + "²/Hz)";
}

FigurePointer groupSpectra(const GroupSignals& found) {
    Plot plot{"Mean spectrum", {"Frequency (Hz)"}, {powerLabel(found)}};
    for (const GroupSignals::Group& group : found.groups) {
        PlotSeries line{.label = groupLabel(group), .colour = static_cast<int>(plot.series.size())};
        for (int k = 1; k < group.decibels.columns(); ++k) {
            if (const double hertz = k * found.step;
                hertz >= found.passed.from && hertz <= std::min(found.passed.to, 45.0)) {
                line.x.push_back(hertz);
                line.y.push_back(0);
                for (int c = 0; c < group.decibels.rows(); ++c) {
                    line.y.back() += group.decibels(c, k) / group.decibels.rows();
                }
            }
        }
        plot.series.push_back(std::move(line));
    }
    return plotFigure(std::move(plot));
}

// The groups share one scale, so that they can be compared.
void addGrandAverages(const GroupSignals& found, std::vector<FigurePointer>& panels) {
    std::pair range(HUGE_VAL, -HUGE_VAL);
    for (const GroupSignals::Group& group : found.groups) {
        const auto [lowest, highest] = std::ranges::minmax(group.average.values());
        range = {std::min(range.first, lowest), std::max(range.second, highest)};
    }
    const double margin = 0.05 * (range.second - range.first) + 1e-9;
    for (int g = 0; g < std::ssize(found.groups); ++g) {
        const GroupSignals::Group& group = found.groups[g];
        Plot plot{group.name.empty() ? "Grand average" : "Grand average: " + group.name,
                  {"Time (s)"},
                  {labelWithUnit("Each channel", sharedUnit(found.channels)),
                   std::pair(range.first - margin, range.second + margin)}};
        for (int c = 0; c < group.average.rows(); ++c) {
            plot.series.push_back({.x = found.times,
                                   .y = {group.average.row(c).begin(), group.average.row(c).end()},
                                   .colour = g,
                                   .faint = true,
                                   .owner = {Pointed::Kind::Channel, found.channels[c].name, c}});
        }
        plot.legend = false;
        panels.push_back(plotFigure(std::move(plot)));
    }
}

/// Plots, over a map for each group (row) and band (column).
class OverviewFigure : public Figure {
public:
    explicit OverviewFigure(GroupSignals found) : found_(std::move(found)), map_(found_.channels) {
        plots_ = {groupSpectra(found_)};
        if (!found_.times.empty()) {
            addGrandAverages(found_, plots_);
        }
        for (const auto& [name, hertz] : namedBands()) {
            const Interval part = {std::max(hertz.from, found_.passed.from), std::min(hertz.to, found_.passed.to)};
            if (!map_.empty() && part.to - part.from >= std::max(found_.step, 0.5 * (hertz.to - hertz.from))) {
                addBand(name, part);
            }
        }
    }

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const double em = style.fontSize;
        const double share = std::min(1.0, area.height() / heightFor(area.width(), style));
        const double side = share * sideFor(area.width(), style);
        const double top = area.bottom() - mapsHeight(side, style);
        const QSizeF cell(area.width() / perRow(), (top - area.top()) / plotRows());
        for (int i = 0; i < std::ssize(plots_); ++i) {
            const auto [row, column] = std::div(i, perRow());
            const QRectF own(area.topLeft() + QPointF(column * cell.width(), row * cell.height()), cell);
            plots_[i]->paint(painter, own.adjusted(0, 0, -em, 0), style);
        }
        const Lettering small = smallLettering(style);
        const double each = (area.width() - 1.5 * em) / std::max<double>(1, bands_.size());
        for (std::size_t b = 0; b < bands_.size(); ++b) {
            const Band& band = bands_[b];
            const double middle = area.left() + 1.5 * em + (b + 0.5) * each;
            small.draw(painter, {middle, top + 1.2 * em}, Qt::AlignHCenter, small.elided(labelText(band.title), each),
                       style.ink());
            const auto colourOf = [&](double value) {
                return style.sequential(
                    std::clamp((value - band.range.from) / (band.range.to - band.range.from + 1e-9), 0.0, 1.0));
            };
            for (int g = 0; g < band.power.rows(); ++g) {
                const QRectF box(middle - side / 2, top + 2 * em + g * side, side, side);
                map_.paint(painter, box.adjusted(2, 2, -2, -2), band.power.row(g), colourOf, style);
                if (b == 0) {
                    small.draw(painter, {area.left() + 0.7 * em, box.center().y()}, Qt::AlignHCenter,
                               small.elided(labelText(found_.groups[g].name), side), style.ink(), -90);
                }
            }
            const QRectF bar(middle - 0.3 * each, area.bottom() - 3.1 * em, 0.6 * each, 0.6 * em);
            constexpr int steps = 32;
            for (int i = 0; i < steps; ++i) {
                const QRectF step(bar.left() + bar.width() * i / steps, bar.top(), 3 * bar.width() / steps,
                                  bar.height());
                painter.fillRect(step & bar, style.sequential((i + 0.5) / steps));
            }
            for (const auto& [x, value] :
                 {std::pair(bar.left(), band.range.from), std::pair(bar.right(), band.range.to)}) {
                small.draw(painter, {x, bar.bottom() + 0.7 * em}, Qt::AlignHCenter,
                           labelText(fixedText(value, 1)).replace('-', QChar(0x2212)), style.ink());
            }
        }
        if (!bands_.empty()) {
            small.draw(painter, {area.center().x(), area.bottom() - 0.6 * em}, Qt::AlignHCenter,
                       labelText(powerLabel(found_)), style.ink());
        }
    }

    double heightFor(double width, const FigureStyle& style) const override {
        return 0.36 * width * plotRows() + mapsHeight(sideFor(width, style), style);
    }

    std::string caption() const override {
        return std::string("The prepared recordings by group: Welch spectra, averaged over people in decibels") +
               (found_.times.empty() ? "" : "; grand averages, with a line for each channel") +
               (bands_.empty() ? "." : "; and each band's mean on the scalp, seen from above with the nose up.");
    }

    NumberTable numbers() const override {
        NumberTable table{.columns = {"group", "channel", "quantity", "hertz_or_seconds", "value"}};
        for (const GroupSignals::Group& group : found_.groups) {
            for (int c = 0; c < group.decibels.rows(); ++c) {
                for (int k = 1; k < group.decibels.columns(); ++k) {
                    table.rows.push_back(
                        {group.name, found_.channels[c].name, "power_db", k * found_.step, group.decibels(c, k)});
                }
                for (int i = 0; i < std::ssize(found_.times); ++i) {
                    table.rows.push_back(
                        {group.name, found_.channels[c].name, "grand_average", found_.times[i], group.average(c, i)});
                }
            }
        }
        return table;
    }

private:
    struct Band {
        std::string title;
        Grid<double> power; ///< A row for each group.
        Interval range;
    };

    void addBand(const std::string& name, Interval hertz) {
        Band band{name + ", " + significantText(hertz.from, 3) + "–" + significantText(hertz.to, 3) + " Hz",
                  Grid<double>(static_cast<int>(found_.groups.size()), static_cast<int>(found_.channels.size()))};
        const auto first = std::lround(std::ceil(hertz.from / found_.step));
        const auto last = std::lround(std::ceil(hertz.to / found_.step));
        for (int g = 0; g < band.power.rows(); ++g) {
            for (int c = 0; c < band.power.columns(); ++c) {
                const std::span<const double> part = found_.groups[g].decibels.row(c).subspan(first, last - first);
                band.power(g, c) = std::accumulate(part.begin(), part.end(), 0.0) / part.size();
            }
        }
        const auto [lowest, highest] = std::ranges::minmax(band.power.values());
        band.range = {lowest, highest};
        bands_.push_back(std::move(band));
    }

    int perRow() const { return plots_.size() == 4 ? 2 : std::min(3, static_cast<int>(plots_.size())); }
    int plotRows() const { return (static_cast<int>(plots_.size()) + perRow() - 1) / perRow(); }
    double sideFor(double width, const FigureStyle& style) const {
        return (width - 1.5 * style.fontSize) / std::max<double>(5, found_.groups.size());
    }
    double mapsHeight(double side, const FigureStyle& style) const {
        return bands_.empty() ? 0 : found_.groups.size() * side + 5.4 * style.fontSize;
    }

    GroupSignals found_;
    ScalpMap map_;
    std::vector<FigurePointer> plots_;
    std::vector<Band> bands_;
};

} // namespace

FigurePointer overviewFigure(GroupSignals found) {
    return std::make_shared<OverviewFigure>(std::move(found));
}

} // namespace flingbn
