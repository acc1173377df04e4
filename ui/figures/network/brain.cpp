#include "ui/figures/network/brain.h"

#include "ui/figures/arrow.h"
#include "ui/figures/lettering.h"

#include <QPainter>
#include <QPainterPath>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

/// The left hemisphere's view stands on the left, with the forehead outwards.
QPointF fromTheSide(double side, double forwards, double upwards) {
    constexpr double millimetres = 92;
    return {side * (1.04 + (forwards + 17) / millimetres), -(upwards - 18) / millimetres};
}

/// A smooth closed curve that passes near the points.
QPainterPath roundedOutline(const std::vector<QPointF>& points) {
    QPainterPath path((points.back() + points.front()) / 2);
    for (std::size_t i = 0; i < points.size(); ++i) {
        path.quadTo(points[i], (points[i] + points[(i + 1) % points.size()]) / 2);
    }
    return path;
}

QPainterPath hemisphereOutline(double side, NetworkLayout layout) {
    std::vector<QPointF> points = {{0.012, -1.04}, {0.3, -1.07}, {0.62, -0.86}, {0.86, -0.5},
                                   {0.99, -0.02},  {0.98, 0.42}, {0.76, 0.82},  {0.36, 1.07},
                                   {0.012, 1.06},  {0.012, 0.7}, {0.012, -0.7}};
    if (layout == NetworkLayout::BrainSide) { // Forwards and upwards, in MNI millimetres.
        points = {{74, 2},    {66, 38},   {36, 68}, {-14, 84}, {-62, 76}, {-96, 44}, {-112, 4}, {-98, -18},
                  {-62, -22}, {-28, -34}, {8, -46}, {26, -32}, {14, -12}, {26, -18}, {62, -22}};
    }
    for (QPointF& point : points) {
        point = layout == NetworkLayout::BrainSide ? fromTheSide(side, point.x(), point.y())
                                                   : QPointF(side * point.x(), point.y());
    }
    return roundedOutline(points);
}

/// The central sulcus, and from the side the lateral one too.
QPainterPath sulci(double side, NetworkLayout layout) {
    QPainterPath path;
    if (layout == NetworkLayout::BrainSide) {
        path.moveTo(fromTheSide(side, -30, 80));
        path.cubicTo(fromTheSide(side, -30, 55), fromTheSide(side, -8, 45), fromTheSide(side, -6, 16));
        path.moveTo(fromTheSide(side, 18, -16));
        path.cubicTo(fromTheSide(side, 4, 2), fromTheSide(side, -30, 8), fromTheSide(side, -48, 24));
    } else {
        path.moveTo(side * 0.012, 0.16);
        path.cubicTo(side * 0.3, 0.16, side * 0.45, -0.06, side * 0.72, -0.14);
    }
    return path;
}

} // namespace

bool areRegions(const std::vector<Variable>& variables) {
    return 2 * std::ranges::count_if(variables, [](const Variable& one) { return one.centre.has_value(); }) >
           std::ssize(variables);
}

QPointF placeOnBrain(const std::array<double, 3>& centre, NetworkLayout layout) {
    if (layout == NetworkLayout::BrainSide) {
        return fromTheSide(centre[0] < 0 ? -1 : 1, centre[1], centre[2]);
    }
    const QPointF across(centre[0], -(centre[1] + 17));
    const double polar = std::atan2(length(across), centre[2] + 8) / (std::numbers::pi / 2);
    const QPointF direction = across / std::max(length(across), 1e-9);
    return std::min(polar, 1.0) * QPointF(0.8 * direction.x(), 0.98 * direction.y());
}

QRectF brainBounds(NetworkLayout layout) {
    return layout == NetworkLayout::BrainSide ? QRectF(QPointF(-2.05, -0.88), QPointF(2.05, 0.72))
                                              : QRectF(QPointF(-1.02, -1.08), QPointF(1.02, 1.08));
}

std::string nameOnBrain(const std::string& name, const std::array<double, 3>& centre) {
    return name.size() > 2 && name.starts_with(centre[0] < 0 ? "L " : "R ") ? name.substr(2) : name;
}

void paintBrain(QPainter& painter, const Scene& scene, NetworkLayout layout, const FigureStyle& style) {
    const Lettering lettering(scene.fontSize);
    for (const double side : {-1, 1}) {
        const QPainterPath outline = scene.toPage.map(hemisphereOutline(side, layout));
        painter.fillPath(outline, style.tone(style.dark ? 0.07 : 0.045));
        painter.strokePath(scene.toPage.map(sulci(side, layout)),
                           QPen(style.tone(0.2), 1.4 * style.hairline(), Qt::SolidLine, Qt::RoundCap));
        painter.strokePath(outline,
                           QPen(style.tone(0.4), 1.4 * style.hairline(), Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        const QPointF corner =
            layout == NetworkLayout::BrainSide ? QPointF(side * 1.04, -0.8) : QPointF(side * 0.82, -0.95);
        lettering.draw(painter, scene.toPage.map(corner), Qt::AlignHCenter, side < 0 ? "Left" : "Right",
                       style.tone(0.65));
    }
}

} // namespace flingbn
