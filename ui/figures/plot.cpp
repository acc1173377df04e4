#include "ui/figures/plot.h"

#include "ui/figures/lettering.h"
#include "ui/figures/series_painter.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

struct Extent {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;

    void take(double value) {
        if (std::isfinite(value)) {
            least = std::min(least, value);
            most = std::max(most, value);
        }
    }
    void take(const std::vector<double>& values, double around = 0) {
        for (const double value : values) {
            take(value - around);
            take(value + around);
        }
    }
};

void settleRange(PlotAxis& axis, Extent extent, double marginBelow, double marginAbove) {
    if (axis.range) {
        axis.range = drawableRange(axis.range->first, axis.range->second);
    } else if (!axis.categories.empty()) {
        axis.range = {-0.5, static_cast<double>(axis.categories.size()) - 0.5};
    } else {
        const auto [least, most] = drawableRange(extent.least, extent.most);
        axis.range = {least - marginBelow * (most - least), most + marginAbove * (most - least)};
    }
}

void settleRanges(Plot& plot) {
    Extent x;
    Extent y;
    bool bars = false;
    bool linesOnly = true;
    for (const PlotSeries& series : plot.series) {
        bars = bars || series.mark == Mark::Bars;
        linesOnly = linesOnly && series.mark != Mark::Bars && series.mark != Mark::Points;
        x.take(series.x, series.mark == Mark::Bars ? barSpacing(series) / 2 : 0);
        y.take(series.y);
        y.take(series.lower);
        y.take(series.upper);
    }
    for (const PlotGuide& guide : plot.guides) {
        if (guide.kind != PlotGuide::Diagonal) {
            (guide.kind == PlotGuide::Vertical ? x : y).take(guide.at);
        }
    }
    if (bars) {
        y.take(0);
    }
    const bool upright =
        std::ranges::any_of(plot.guides, [](auto& guide) { return guide.kind == PlotGuide::Vertical; });
    const double sides = linesOnly && !upright ? 0 : 0.025;
    settleRange(plot.x, x, sides, sides);
    settleRange(plot.y, y, bars && y.least == 0 ? 0 : 0.05, 0.05);
}

ArrowLook guideLook(const FigureStyle& style) {
    return {style.tone(0.6), style.hairline(), ArrowHead::None, 0, true};
}

class PlotFigure : public Figure {
public:
    explicit PlotFigure(Plot plot) : plot_(std::move(plot)) { settleRanges(plot_); }

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const PlotFrame frame(paintLegend(painter, area, legend(style), style), plot_.title, plot_.x, plot_.y, style);
        const QRectF& box = frame.inner();
        for (const PlotShade& shade : plot_.shades) {
            const double left = std::clamp(frame.toX(shade.from), box.left(), box.right());
            const double right = std::clamp(frame.toX(shade.to), box.left(), box.right());
            painter.fillRect(QRectF(left, box.top(), right - left, box.height()), shadeColour(style));
        }
        for (const PlotSeries& series : plot_.series) {
            paintBand(painter, frame, series, style);
        }
        for (const PlotSeries& series : plot_.series) {
            paintSeries(painter, frame, series, style);
        }
        for (const PlotGuide& guide : plot_.guides) {
            paintGuide(painter, frame, guide, style);
        }
        frame.paint(painter);
    }

    Pointed at(const QPointF& point, const QRectF& area, const FigureStyle& style) const override {
        const PlotFrame frame(area.adjusted(0, 0, 0, -legendHeight(legend(style), area.width(), style)), plot_.title,
                              plot_.x, plot_.y, style);
        Pointed nearest;
        double least = 0.6 * style.fontSize;
        for (const PlotSeries& series : plot_.series) {
            for (std::size_t i = 0; series.owner.kind != Pointed::Kind::Nothing && i < series.x.size(); ++i) {
                const std::size_t before = i > 0 ? i - 1 : 0;
                const QPointF start = frame.toPage(series.x[before], series.y[before]);
                const QPointF step = frame.toPage(series.x[i], series.y[i]) - start;
                const double along =
                    QPointF::dotProduct(point - start, step) / std::max(1e-9, QPointF::dotProduct(step, step));
                if (const double distance = QLineF(point, start + std::clamp(along, 0.0, 1.0) * step).length();
                    distance < least) {
                    least = distance;
                    nearest = series.owner;
                }
            }
        }
        return nearest;
    }

    double heightFor(double width, const FigureStyle& style) const override {
        return std::max(plot_.aspect * width, 9 * style.fontSize) + legendHeight(legend(style), width, style);
    }

    NumberTable numbers() const override {
        const bool bands = std::ranges::any_of(plot_.series, [](auto& series) { return !series.lower.empty(); });
        NumberTable table{.columns = {"series", "label", plot_.x.label.empty() ? "x" : plot_.x.label,
                                      plot_.y.label.empty() ? "y" : plot_.y.label}};
        if (bands) {
            table.columns.insert(table.columns.end(), {"lower", "upper"});
        }
        const auto at = [](const std::vector<double>& values, std::size_t i) {
            return i < values.size() ? values[i] : std::nan("");
        };
        double number = 0;
        for (const PlotSeries& series : plot_.series) {
            ++number;
            for (std::size_t i = 0; i < series.x.size(); ++i) {
                table.rows.push_back(
                    {number, series.label, axisCell(plot_.x, series.x[i]), axisCell(plot_.y, at(series.y, i))});
                if (bands) {
                    table.rows.back().emplace_back(at(series.lower, i));
                    table.rows.back().emplace_back(at(series.upper, i));
                }
            }
        }
        return table;
    }

private:
    Legend legend(const FigureStyle& style) const {
        Legend entries;
        const auto add = [&](const LegendEntry& entry) {
            if (plot_.legend && !entry.text.isEmpty() &&
                std::ranges::find(entries, entry.text, &LegendEntry::text) == entries.end()) {
                entries.push_back(entry);
            }
        };
        for (const PlotSeries& series : plot_.series) {
            add(seriesEntry(series, style));
        }
        for (const PlotGuide& guide : plot_.guides) {
            add(arrowEntry(labelText(guide.label), guideLook(style), style));
        }
        for (const PlotShade& shade : plot_.shades) {
            add(patchEntry(labelText(shade.label), shadeColour(style)));
        }
        return entries;
    }

    void paintGuide(QPainter& painter, const PlotFrame& frame, const PlotGuide& guide, const FigureStyle& style) const {
        const auto [left, right] = *plot_.x.range;
        std::vector<QPointF> line = {frame.toPage(left, left), frame.toPage(right, right)};
        if (guide.kind == PlotGuide::Horizontal) {
            line = {frame.toPage(left, guide.at), frame.toPage(right, guide.at)};
        } else if (guide.kind == PlotGuide::Vertical) {
            line = {frame.toPage(guide.at, plot_.y.range->first), frame.toPage(guide.at, plot_.y.range->second)};
        }
        const ArrowLook look = guideLook(style);
        QPen pen(look.colour, look.width, Qt::SolidLine, Qt::FlatCap);
        pen.setDashPattern({3.5, 2});
        painter.setPen(pen);
        paintClipped(painter, line, frame.inner());
    }

    Plot plot_;
};

} // namespace

FigurePointer plotFigure(Plot plot) {
    return std::make_shared<PlotFigure>(std::move(plot));
}

std::string labelWithUnit(const std::string& name, const std::string& unit) {
    return unit.empty() ? name : name + " (" + unit + ")";
}

} // namespace flingbn
