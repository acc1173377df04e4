#include "ui/figures/plot_frame.h"

#include "core/base/number_text.h"
#include "ui/figures/lettering.h"

#include <QPainter>
#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

// In units of the font's size.
constexpr double tickLength = 0.35;
constexpr double tickRoom = 0.6;

double widest(const QStringList& texts, const Lettering& lettering) {
    double width = 0;
    for (const QString& text : texts) {
        width = std::max(width, lettering.width(text));
    }
    return width;
}

QString tickText(double value, double step, double largest) {
    const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
    const int digits = std::clamp(2 + static_cast<int>(std::log10(largest / step)), 1, 15);
    const std::string text =
        largest >= 1e7 || largest < 1e-4 ? significantText(value, digits) : fixedText(value, decimals);
    return value == 0 ? QString("0") : QString::fromStdString(text).replace('-', QChar(0x2212));
}

// Tries steps of 1, 2 and 5 times a power of ten, from fine to coarse, until the labels have room.
AxisTicks numberTicks(const PlotAxis& axis, double length, bool horizontal, const Lettering& lettering) {
    const auto [least, most] = std::minmax(axis.range->first, axis.range->second);
    const double finest = std::max((most - least) / 7.5, axis.wholeNumbers ? 1.0 : 0.0);
    AxisTicks chosen;
    for (int attempt = 0; attempt < 9; ++attempt) {
        const double step =
            std::pow(10, std::floor(std::log10(finest)) + std::floor(attempt / 3.0)) * std::array{1, 2, 5}[attempt % 3];
        if (step < finest * (1 - 1e-9)) {
            continue;
        }
        AxisTicks ticks{.fontSize = lettering.size(), .across = !horizontal};
        const double first = std::ceil(least / step - 1e-9);
        for (int i = 0; i <= 11 && (first + i) * step <= most + 1e-9 * step; ++i) {
            ticks.values.push_back((first + i) * step);
            ticks.texts << tickText(ticks.values.back(), step, std::max(std::abs(least), std::abs(most)));
        }
        const double width = widest(ticks.texts, lettering);
        ticks.tierDepth = horizontal ? lettering.lineHeight() : width;
        const double touching = horizontal ? width + 0.4 * lettering.size() : 1.1 * lettering.size();
        const double spacing = length * step / (most - least);
        // An axis needs two labels to be read, so crowded ones are better than one, unless they would touch.
        if (ticks.values.size() < 2 && !chosen.values.empty()) {
            break;
        }
        if (spacing >= touching || ticks.values.size() < 2) {
            chosen = ticks;
        }
        if (spacing >= touching + 1.3 * lettering.size()) {
            break;
        }
    }
    return chosen;
}

AxisTicks nameTicks(const PlotAxis& axis, double length, double room, bool horizontal, const FigureStyle& style) {
    const double spacing = std::max(1e-3, length / std::abs(axis.range->second - axis.range->first));
    QStringList names;
    for (const std::string& name : axis.categories) {
        names << labelText(name);
    }
    const Lettering usual = smallLettering(style);
    const bool across = !horizontal || widest(names, usual) + 0.5 * usual.size() > spacing;
    const double smallest = std::min(style.smallestFont, usual.size());
    const Lettering lettering(across ? std::clamp(spacing / 1.1, smallest, usual.size()) : usual.size());
    AxisTicks ticks{.fontSize = lettering.size(), .across = across};
    const int crowding = across ? static_cast<int>(std::ceil(1.1 * lettering.size() / spacing - 1e-6)) : 1;
    const bool staggered = crowding == 2 && 2 * (widest(names, lettering) + 0.3 * lettering.size()) <= room;
    ticks.tiers = staggered ? 2 : 1;
    for (qsizetype i = 0; i < names.size(); i += staggered ? 1 : std::max(1, crowding)) {
        ticks.values.push_back(static_cast<double>(i));
        ticks.texts << (across ? lettering.elided(names[i], room) : names[i]);
    }
    ticks.tierDepth =
        across ? widest(ticks.texts, lettering) + (staggered ? 0.3 * lettering.size() : 0) : lettering.lineHeight();
    return ticks;
}

QStringList axisLabel(const std::string& label, double room, const FigureStyle& style) {
    const Lettering lettering(style.fontSize);
    QStringList lines = lettering.wrapped(labelText(label), room);
    if (lines.size() > 2) {
        lines = {lines[0], lettering.elided(lines.mid(1).join(' '), room)};
    }
    return lines;
}

} // namespace

AxisTicks chooseTicks(const PlotAxis& axis, double length, double room, bool horizontal, const FigureStyle& style) {
    return axis.categories.empty() ? numberTicks(axis, length, horizontal, smallLettering(style))
                                   : nameTicks(axis, length, room, horizontal, style);
}

std::pair<double, double> drawableRange(double least, double most) {
    if (!std::isfinite(most - least)) {
        return {0, 1};
    }
    if (std::abs(most - least) > 1e-12 * std::max(std::abs(least), 1e-280)) {
        return {least, most};
    }
    const double margin = std::abs(least) < 1e-280 ? 1 : 0.1 * std::abs(least);
    return {least - margin, least + margin};
}

NumberCell axisCell(const PlotAxis& axis, double value) {
    if (value >= 0 && value < static_cast<double>(axis.categories.size()) && value == std::floor(value)) {
        return axis.categories[static_cast<std::size_t>(value)];
    }
    return value;
}

PlotFrame::PlotFrame(const QRectF& area, const std::string& title, PlotAxis x, PlotAxis y, const FigureStyle& style,
                     double shape)
    : area_(area), inner_(area), title_(labelText(title)), x_(std::move(x)), y_(std::move(y)), style_(style) {
    // The labels depend on the inner box and the box on the labels; a few rounds settle both.
    for (int round = 0; round < 3; ++round) {
        xTicks_ = chooseTicks(x_, inner_.width(), 0.3 * std::min(area.height(), area.width()), true, style);
        yTicks_ = chooseTicks(y_, inner_.height(), 0.3 * area.width(), false, style);
        xLabel_ = axisLabel(x_.label, inner_.width(), style);
        yLabel_ = axisLabel(y_.label, inner_.height() + style.fontSize, style);
        area_ = area;
        fitInner();
        if (shape > 0) {
            const double width = std::min(inner_.width(), inner_.height() / shape);
            const QPointF spare((inner_.width() - width) / 2, (inner_.height() - width * shape) / 2);
            inner_.adjust(spare.x(), spare.y(), -spare.x(), -spare.y());
            area_.adjust(0, spare.y(), 0, -spare.y());
        }
    }
}

void PlotFrame::fitInner() {
    const double em = style_.fontSize;
    const double line = Lettering(em).lineHeight();
    const Lettering ticks(xTicks_.fontSize);
    const double overhang = (xTicks_.across || xTicks_.texts.isEmpty() ? em : ticks.width(xTicks_.texts.back())) / 2;
    // A least depth lines up the axes of stacked panels whose numbers differ in length.
    yTicks_.tierDepth = std::max(yTicks_.tierDepth, yTicks_.tiers == 1 ? 1.3 * em : 0);
    inner_ = area_.adjusted(static_cast<double>(yLabel_.size()) * line + yTicks_.depth() + (tickRoom + 0.25) * em,
                            std::max(titleHeight(title_, area_.width(), style_) + 0.3 * em, 0.6 * em), -overhang,
                            -(static_cast<double>(xLabel_.size()) * line + xTicks_.depth() + (tickRoom + 0.1) * em));
    inner_.setSize(inner_.size().expandedTo({1, 1}));
}

double PlotFrame::toX(double value) const {
    return inner_.left() + inner_.width() * (value - x_.range->first) / (x_.range->second - x_.range->first);
}

double PlotFrame::toY(double value) const {
    return inner_.bottom() - inner_.height() * (value - y_.range->first) / (y_.range->second - y_.range->first);
}

void PlotFrame::paintHorizontalTicks(QPainter& painter) const {
    const Lettering lettering(xTicks_.fontSize);
    for (int i = 0; i < xTicks_.texts.size(); ++i) {
        const double x = toX(xTicks_.values[i]);
        const double out = (i % xTicks_.tiers) * xTicks_.tierDepth;
        painter.setPen(QPen(style_.tone(out > 0 ? 0.3 : 0.8), style_.hairline(), Qt::SolidLine, Qt::FlatCap));
        painter.drawLine(QLineF(x, inner_.bottom(), x, inner_.bottom() + tickLength * style_.fontSize + out));
        const double top = inner_.bottom() + tickRoom * style_.fontSize + out;
        if (xTicks_.across) {
            lettering.draw(painter, {x, top}, Qt::AlignRight, xTicks_.texts[i], style_.ink(), -90);
        } else {
            lettering.draw(painter, {x, top + 0.45 * lettering.size()}, Qt::AlignHCenter, xTicks_.texts[i],
                           style_.ink());
        }
    }
}

void PlotFrame::paintVerticalTicks(QPainter& painter) const {
    const Lettering lettering(yTicks_.fontSize);
    for (int i = 0; i < yTicks_.texts.size(); ++i) {
        const double y = toY(yTicks_.values[i]);
        const double out = (i % yTicks_.tiers) * yTicks_.tierDepth;
        painter.setPen(QPen(style_.tone(out > 0 ? 0.3 : 0.8), style_.hairline(), Qt::SolidLine, Qt::FlatCap));
        painter.drawLine(QLineF(inner_.left() - tickLength * style_.fontSize - out, y, inner_.left(), y));
        lettering.draw(painter, {inner_.left() - tickRoom * style_.fontSize - out, y}, Qt::AlignRight, yTicks_.texts[i],
                       style_.ink());
    }
}

void PlotFrame::paint(QPainter& painter, bool boxed) const {
    painter.setPen(QPen(style_.tone(0.8), style_.hairline(), Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter.setBrush(Qt::NoBrush);
    if (boxed) {
        painter.drawRect(inner_);
    } else {
        painter.drawPolyline(QPolygonF({inner_.topLeft(), inner_.bottomLeft(), inner_.bottomRight()}));
    }
    paintHorizontalTicks(painter);
    paintVerticalTicks(painter);

    const Lettering lettering(style_.fontSize);
    const double line = lettering.lineHeight();
    double y = inner_.bottom() + tickRoom * style_.fontSize + xTicks_.depth() + line / 2;
    for (const QString& text : xLabel_) {
        lettering.draw(painter, {inner_.center().x(), y}, Qt::AlignHCenter, text, style_.ink());
        y += line;
    }
    double x = inner_.left() - (tickRoom + 0.25) * style_.fontSize - yTicks_.depth() -
               (static_cast<double>(yLabel_.size()) - 0.45) * line;
    for (const QString& text : yLabel_) {
        lettering.draw(painter, {x, inner_.center().y()}, Qt::AlignHCenter, text, style_.ink(), -90);
        x += line;
    }
    paintTitle(painter, area_, inner_.center().x(), title_, style_);
}

} // namespace flingbn
