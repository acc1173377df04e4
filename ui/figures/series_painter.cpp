#include "ui/figures/series_painter.h"

#include "ui/figures/lettering.h"

#include <QPaintEngine>
#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

bool isFinite(QPointF point) {
    return std::isfinite(point.x()) && std::isfinite(point.y());
}

QPointF clamped(QPointF point, const QRectF& box) {
    return {std::clamp(point.x(), box.left(), box.right()), std::clamp(point.y(), box.top(), box.bottom())};
}

// Narrows [enter, leave], the part of a segment that is kept, to where one coordinate lies between two limits.
void clipTo(double from, double step, double least, double most, double& enter, double& leave) {
    if (step == 0) {
        leave = from < least - 1e-6 || from > most + 1e-6 ? -1 : leave;
        return;
    }
    enter = std::max(enter, std::min((least - from) / step, (most - from) / step));
    leave = std::min(leave, std::max((least - from) / step, (most - from) / step));
}

// Keeps the highest and the lowest point of each narrow column, which looks the same as the whole line.
std::vector<QPointF> thinned(const std::vector<QPointF>& line, double column) {
    std::vector<QPointF> kept;
    for (auto first = line.begin(); first != line.end();) {
        const auto last = std::find_if(first + 1, line.end(), [&](QPointF point) {
            return !isFinite(*first) || !isFinite(point) || std::abs(point.x() - first->x()) >= column;
        });
        const auto [top, bottom] = std::minmax_element(first, last, [](QPointF a, QPointF b) { return a.y() < b.y(); });
        kept.push_back(*std::min(top, bottom));
        if (top != bottom) {
            kept.push_back(*std::max(top, bottom));
        }
        first = last;
    }
    return kept;
}

QColor seriesColour(const PlotSeries& series, const FigureStyle& style) {
    QColor colour = style.colour(series.colour);
    colour.setAlphaF(series.faint ? 0.45F : 1.0F);
    return colour;
}

QPen linePen(const PlotSeries& series, const FigureStyle& style) {
    const double thin = style.onScreen ? 0 : 0.8 * style.hairline();
    QPen pen(seriesColour(series, style), series.faint ? thin : style.fontSize / 7.5, Qt::SolidLine, Qt::FlatCap,
             Qt::RoundJoin);
    if (series.mark == Mark::DashedLine) {
        pen.setDashPattern({3.5, 2});
    }
    return pen;
}

void paintPoints(QPainter& painter, const std::vector<QPointF>& points, const QRectF& box, const PlotSeries& series,
                 const FigureStyle& style) {
    const double radius = style.fontSize * (series.faint || points.size() > 200 ? 0.14 : 0.22);
    painter.setPen(Qt::NoPen);
    painter.setBrush(seriesColour(series, style));
    QPointF previous(-1, -1);
    for (const QPointF point : points) {
        if (isFinite(point) && point != previous && box.adjusted(-0.01, -0.01, 0.01, 0.01).contains(point)) {
            painter.drawEllipse(point, radius, radius);
            previous = point;
        }
    }
}

void paintBars(QPainter& painter, const PlotFrame& frame, const std::vector<QPointF>& tops, const PlotSeries& series,
               const FigureStyle& style) {
    const double half = 0.43 * std::abs(frame.toX(barSpacing(series)) - frame.toX(0));
    for (const QPointF top : tops) {
        if (isFinite(top)) {
            const QRectF bar(clamped(top - QPointF(half, 0), frame.inner()),
                             clamped({top.x() + half, frame.toY(0)}, frame.inner()));
            if (bar.width() > 0 && bar.height() != 0) {
                painter.fillRect(bar.normalized(), seriesColour(series, style));
            }
        }
    }
}

} // namespace

QColor bandColour(int colour, const FigureStyle& style) {
    QColor band = style.colour(colour);
    band.setAlphaF(0.22F);
    return band;
}

QColor shadeColour(const FigureStyle& style) {
    return style.tone(0.09);
}

double barSpacing(const PlotSeries& series) {
    double spacing = HUGE_VAL;
    for (std::size_t i = 1; i < series.x.size(); ++i) {
        if (series.x[i] != series.x[i - 1]) {
            spacing = std::min(spacing, std::abs(series.x[i] - series.x[i - 1]));
        }
    }
    return std::isfinite(spacing) ? spacing : 1;
}

void paintClipped(QPainter& painter, const std::vector<QPointF>& line, const QRectF& box) {
    QPolygonF run;
    const auto flush = [&] {
        // A line that only touches the box has no length, and would be an empty path in a PDF.
        if (const QRectF extent = run.boundingRect(); extent.width() + extent.height() > 1e-4) {
            paintLongLine(painter, run);
        }
        run.clear();
    };
    painter.setBrush(Qt::NoBrush);
    for (std::size_t i = 1; i < line.size(); ++i) {
        const QPointF from = line[i - 1];
        const QPointF step = line[i] - from;
        double enter = 0;
        double leave = isFinite(step) ? 1 : -1;
        clipTo(from.x(), step.x(), box.left(), box.right(), enter, leave);
        clipTo(from.y(), step.y(), box.top(), box.bottom(), enter, leave);
        if (enter <= leave) {
            if (run.isEmpty()) {
                run << from + enter * step;
            }
            run << from + leave * step;
        }
        if (leave < 1 || enter > leave) {
            flush();
        }
    }
    flush();
}

void paintBand(QPainter& painter, const PlotFrame& frame, const PlotSeries& series, const FigureStyle& style) {
    QPolygonF upper;
    QPolygonF lower;
    for (std::size_t i = 0; i < std::min({series.x.size(), series.lower.size(), series.upper.size()}); ++i) {
        if (std::isfinite(series.x[i] + series.lower[i] + series.upper[i])) {
            upper << clamped(frame.toPage(series.x[i], series.upper[i]), frame.inner());
            lower.prepend(clamped(frame.toPage(series.x[i], series.lower[i]), frame.inner()));
        }
    }
    if (!upper.isEmpty()) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(bandColour(series.colour, style));
        painter.drawPolygon(upper + lower);
    }
}

void paintSeries(QPainter& painter, const PlotFrame& frame, const PlotSeries& series, const FigureStyle& style) {
    std::vector<QPointF> points(std::min(series.x.size(), series.y.size()));
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] = frame.toPage(series.x[i], series.y[i]);
    }
    if (series.mark == Mark::Bars) {
        paintBars(painter, frame, points, series, style);
    } else if (series.mark == Mark::Points || points.size() == 1) {
        paintPoints(painter, points, frame.inner(), series, style);
    } else {
        const double column = style.onScreen ? 0.75 : 0.25;
        const bool dense = static_cast<double>(points.size()) > 2 * frame.inner().width() / column;
        painter.setPen(linePen(series, style));
        paintClipped(painter, dense ? thinned(points, column) : points, frame.inner());
    }
}

LegendEntry seriesEntry(const PlotSeries& series, const FigureStyle& style) {
    const QString text = labelText(series.label);
    const QColor colour = style.colour(series.colour);
    if (series.mark == Mark::Bars) {
        return patchEntry(text, seriesColour(series, style));
    }
    if (series.mark == Mark::Points) {
        return discEntry(text, colour, colour, 0.32);
    }
    if (series.faint) {
        return arrowEntry(text, {blend(style.paper, colour, 0.45), style.hairline(), ArrowHead::None}, style);
    }
    return arrowEntry(text, {colour, style.fontSize / 7.5, ArrowHead::None, 0, series.mark == Mark::DashedLine}, style);
}

void paintLongLine(QPainter& painter, const QPolygonF& line) {
    constexpr qsizetype piece = 6;
    const QPen whole = painter.pen();
    if (painter.paintEngine()->type() != QPaintEngine::Raster || whole.widthF() == 0 ||
        whole.style() != Qt::SolidLine) {
        painter.drawPolyline(line);
        return;
    }
    // Each piece overlaps the last by a segment, so that no joint is left open.
    for (qsizetype first = 0; first == 0 || first + 2 < line.size(); first += piece) {
        painter.drawPolyline(line.constData() + first, static_cast<int>(std::min(piece + 2, line.size() - first)));
    }
}

} // namespace flingbn
