#include "ui/figures/heat_map.h"

#include "ui/figures/lettering.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// In units of the font's size.
constexpr double scaleGap = 0.7;
constexpr double scaleWidth = 0.8;
constexpr double longestScale = 16;

void widenToEdges(PlotAxis& axis, int cells) {
    const auto [first, last] = axis.range && axis.categories.empty() ? *axis.range : std::pair(0.0, cells - 1.0);
    const double half = cells > 1 ? (last - first) / (cells - 1) / 2 : 0.5;
    axis.range = drawableRange(first - half, last + half);
}

double cellCentre(const PlotAxis& axis, int index, int cells) {
    return axis.categories.empty() ? std::lerp(axis.range->first, axis.range->second, (index + 0.5) / cells) : index;
}

std::pair<double, double> rangeOfValues(const HeatMap& map) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const double value : map.values.values()) {
        if (std::isfinite(value)) {
            least = std::min(least, map.diverging ? -std::abs(value) : value);
            most = std::max(most, map.diverging ? std::abs(value) : value);
        }
    }
    return {least, most};
}

double scaleLength(const QRectF& box, const FigureStyle& style) {
    return std::min(box.height(), longestScale * style.fontSize);
}

} // namespace

HeatMapFigure::HeatMapFigure(HeatMap map) : map_(std::move(map)) {
    widenToEdges(map_.x, map_.values.columns());
    widenToEdges(map_.y, map_.values.rows());
    if (!map_.y.categories.empty()) {
        std::swap(map_.y.range->first, map_.y.range->second);
    }
    const auto [least, most] = map_.valueRange ? *map_.valueRange : rangeOfValues(map_);
    map_.valueRange = drawableRange(least, most);
}

Legend HeatMapFigure::legend(const FigureStyle& style) const {
    if (map_.dotLabel.empty()) {
        return {};
    }
    const auto symbol = [style](QPainter& painter, const QRectF& box) {
        const double half = 0.36 * box.height();
        painter.fillRect(QRectF(box.center() - QPointF(half, half), QSizeF(2 * half, 2 * half)), style.sequential(0.9));
        painter.setPen(Qt::NoPen);
        painter.setBrush(style.paper);
        painter.drawEllipse(box.center(), 0.44 * half, 0.44 * half);
    };
    return {{labelText(map_.dotLabel), symbol, 1}};
}

AxisTicks HeatMapFigure::scaleTicks(double length, const FigureStyle& style) const {
    return chooseTicks({.range = map_.valueRange}, length, 0, false, style);
}

PlotFrame HeatMapFigure::frameIn(const QRectF& area, const FigureStyle& style) const {
    const double shape =
        map_.squareCells && !map_.values.empty() ? 1.0 * map_.values.rows() / map_.values.columns() : 0;
    const double below = legendHeight(legend(style), area.width(), style);
    const auto frameBeside = [&](double numbers) {
        const double scale = numbers + (scaleGap + scaleWidth + (map_.valueLabel.empty() ? 0.2 : 1.7)) * style.fontSize;
        return PlotFrame(area.adjusted(0, 0, -scale, -below), map_.title, map_.x, map_.y, style, shape);
    };
    const double length = scaleLength(frameBeside(2 * style.fontSize).inner(), style);
    return frameBeside(scaleTicks(length, style).depth());
}

QColor HeatMapFigure::colourOf(double value, const FigureStyle& style) const {
    const auto [least, most] = *map_.valueRange;
    if (!std::isfinite(value)) {
        return style.paper;
    }
    return map_.diverging ? style.diverging(std::clamp(value / std::max(-least, most), -1.0, 1.0))
                          : style.sequential((value - least) / (most - least));
}

QRectF HeatMapFigure::cellRect(const QRectF& box, int row, int column) const {
    const QSizeF size(box.width() / map_.values.columns(), box.height() / map_.values.rows());
    const int down = map_.y.categories.empty() ? map_.values.rows() - 1 - row : row;
    return {box.topLeft() + QPointF(column * size.width(), down * size.height()), size};
}

void HeatMapFigure::paintCells(QPainter& painter, const QRectF& box, const FigureStyle& style) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, false);
    const int rows = map_.values.rows();
    const int columns = map_.values.columns();
    const auto colourAt = [&](int row, int column) {
        const double strength = map_.strengths.empty() ? 1 : map_.strengths(row, column);
        return blend(colourOf(map_.values(row, column), style), style.paper, 1 - strength);
    };
    for (int down = 0; down < rows; ++down) {
        const int row = map_.y.categories.empty() ? rows - 1 - down : down;
        for (int first = 0, end = 0; first < columns; first = end) {
            const QColor colour = colourAt(row, first);
            for (end = first + 1; end < columns && colourAt(row, end) == colour;) {
                ++end;
            }
            // Each run reaches under its later neighbours, or viewers of vector files would show seams between them.
            const QRectF last = cellRect(box, row, end - 1);
            const QRectF run = cellRect(box, row, first) | last.translated(last.width() / 2, last.height() / 2);
            painter.fillRect(run & box, colour);
        }
    }
    painter.restore();
    painter.setPen(Qt::NoPen);
    for (const auto& [row, column] : map_.dots) {
        const QRectF cell = cellRect(box, row, column);
        const double radius = std::min(0.22 * std::min(cell.width(), cell.height()), 0.35 * style.fontSize);
        painter.setBrush(qGray(colourOf(map_.values(row, column), style).rgb()) < 150 ? Qt::white : Qt::black);
        painter.drawEllipse(cell.center(), radius, radius);
    }
}

void HeatMapFigure::paintScale(QPainter& painter, const QRectF& box, const FigureStyle& style) const {
    const double em = style.fontSize;
    const double length = scaleLength(box, style);
    const QRectF bar(box.right() + scaleGap * em, box.center().y() - length / 2, scaleWidth * em, length);
    const auto [least, most] = *map_.valueRange;
    constexpr int steps = 64;
    for (int i = 0; i < steps; ++i) {
        const QRectF step(bar.left(), bar.top() + length * i / steps, bar.width(), 3 * length / steps);
        painter.fillRect(step & bar, colourOf(std::lerp(most, least, (i + 0.5) / steps), style));
    }
    const QPen outline(style.tone(0.8), style.hairline(), Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin);
    painter.setPen(outline);
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(bar);
    const AxisTicks ticks = scaleTicks(length, style);
    for (int i = 0; i < ticks.texts.size(); ++i) {
        const double y = bar.bottom() - length * (ticks.values[i] - least) / (most - least);
        painter.setPen(outline);
        painter.drawLine(QLineF(bar.right(), y, bar.right() + 0.25 * em, y));
        Lettering(ticks.fontSize)
            .draw(painter, {bar.right() + 0.45 * em, y}, Qt::AlignLeft, ticks.texts[i], style.ink());
    }
    const Lettering lettering(em);
    lettering.draw(painter, {bar.right() + ticks.depth() + 1.25 * em, bar.center().y()}, Qt::AlignHCenter,
                   lettering.elided(labelText(map_.valueLabel), box.height() + em), style.ink(), -90);
}

void HeatMapFigure::paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const {
    paintLegend(painter, area, legend(style), style);
    const PlotFrame frame = frameIn(area, style);
    paintCells(painter, frame.inner(), style);
    frame.paint(painter, true);
    paintScale(painter, frame.inner(), style);
}

double HeatMapFigure::heightFor(double width, const FigureStyle& style) const {
    if (!map_.squareCells) {
        return map_.aspect * width + legendHeight(legend(style), width, style);
    }
    // In a tall area the cells are centred, with as much spare above them as below.
    const double tall = 4 * width;
    const double above = std::max(titleHeight(labelText(map_.title), width, style), 0.3 * style.fontSize);
    const double spare = cellBox({0, 0, width, tall}, style).top() - above - 0.3 * style.fontSize;
    return tall - 2 * spare;
}

NumberTable HeatMapFigure::numbers() const {
    const auto name = [](const std::string& label, const char* fallback) { return label.empty() ? fallback : label; };
    NumberTable table{.columns = {name(map_.y.label, "y"), name(map_.x.label, "x"), name(map_.valueLabel, "value")}};
    const int rows = map_.values.rows();
    const int columns = map_.values.columns();
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            table.rows.push_back({axisCell(map_.y, cellCentre(map_.y, row, rows)),
                                  axisCell(map_.x, cellCentre(map_.x, column, columns)), map_.values(row, column)});
        }
    }
    return table;
}

FigurePointer heatMapFigure(HeatMap map) {
    return std::make_shared<HeatMapFigure>(std::move(map));
}

} // namespace flingbn
