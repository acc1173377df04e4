#include "ui/figures/network/scene.h"

#include "ui/figures/arrow.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// In units of the font's size.
constexpr double widestInDisc = 2.35;
constexpr double roomyGap = 1.6;
constexpr double tightGap = 0.7;
constexpr double dotRadius = 0.4;

constexpr int mostInsideCircle = 16;
constexpr double mostGrowth = 1.9;
constexpr double mostStretch = 2.0;
constexpr double leastFilled = 0.85; // Of the room, across and down.
constexpr int mostEnlarged = 16;

double widestLabel(const Placement& placement) {
    double widest = 0;
    for (const NodeLabel& label : placement.labels) {
        widest = std::max(widest, label.width);
    }
    return widest;
}

bool hasLabelsOutside(const Placement& placement) {
    return placement.layout == NetworkLayout::Circle &&
           (placement.count() > mostInsideCircle ||
            (placement.count() > mostInsideCircle / 2 && widestLabel(placement) > 2 * widestInDisc));
}

// For a font of size 1. Short names share one size of disc, so that size carries no meaning unless it is meant to.
std::vector<NodeShape> unitShapes(const Placement& placement) {
    const bool scalp = placement.layout == NetworkLayout::Scalp || placement.brain;
    const bool discs = scalp || widestLabel(placement) <= widestInDisc;
    double disc = 0.95;
    for (const NodeLabel& label : placement.labels) {
        disc = std::max(disc, label.width <= widestInDisc ? label.width / 2 + 0.17 : 0);
    }
    std::vector<NodeShape> shapes;
    for (const NodeLabel& label : placement.labels) {
        const double below = 0.575 * static_cast<double>(std::max<qsizetype>(0, label.lines.size() - 1));
        if (hasLabelsOutside(placement)) {
            shapes.push_back({.radius = dotRadius});
        } else if (discs) {
            shapes.push_back({.core = {std::max(0.0, label.width / 2 + (placement.brain ? 0.45 : 0.17) - disc), below},
                              .radius = disc});
        } else {
            shapes.push_back({.core = {std::max(0.0, label.width / 2 - 0.3), below}, .radius = 0.95});
        }
    }
    return shapes;
}

// What the nodes and their names need beyond the bounds of their centres, for a font of size 1.
QSizeF unitMargin(const Placement& placement, const std::vector<NodeShape>& shapes, double growth) {
    QSizeF margin(0.1, 0.1);
    if (hasLabelsOutside(placement)) {
        return QSizeF(1, 1) * (std::ranges::max(placement.labels, {}, &NodeLabel::unbrokenWidth).unbrokenWidth +
                               growth * dotRadius + 0.6);
    }
    for (const NodeShape& shape : shapes) {
        margin = margin.expandedTo(shape.core + QSizeF(1, 1) * (growth * shape.radius + 0.15));
    }
    return placement.layout == NetworkLayout::Scalp || placement.brain ? QSizeF(0.1, 0.1) : margin;
}

// The size beyond which a network gains nothing from more room.
QSizeF ampleSize(const Placement& placement, const FigureStyle& style) {
    if (!placement.naturalSize.isEmpty()) {
        const double side = 7 * std::sqrt(placement.count());
        return (mostStretch * placement.naturalSize).expandedTo({side, side}) * style.fontSize;
    }
    const double circle = (12 + placement.count() * (1.5 + 0.3 * widestLabel(placement))) * style.fontSize;
    return placement.layout == NetworkLayout::Circle ? QSizeF(circle, circle) : QSizeF(HUGE_VAL, HUGE_VAL);
}

QTransform fitted(const Placement& placement, const QRectF& area, QSizeF margin, const FigureStyle& style,
                  const Camera& camera) {
    const QSizeF all = (area.size() - 2 * margin).expandedTo({1, 1});
    const QSizeF room = all.boundedTo(ampleSize(placement, style).expandedTo(leastFilled * all));
    double across = room.width() / placement.bounds.width();
    double down = room.height() / placement.bounds.height();
    if (placement.naturalSize.isEmpty()) {
        across = down = std::min(across, down);
    }
    QTransform transform;
    transform.translate(area.center().x() + camera.shift.x(), area.center().y() + camera.shift.y());
    transform.scale(across * camera.zoom, down * camera.zoom);
    return transform.translate(-placement.bounds.center().x(), -placement.bounds.center().y());
}

bool haveRoom(const Placement& placement, const std::vector<NodeShape>& shapes, const QTransform& toPage, double font,
              double growth, double gap) {
    const double across = toPage.m11() / font;
    const double down = toPage.m22() / font;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const QPointF apart = placement.sizedBy[i] - placement.sizedBy[j];
            const QSizeF cores = shapes[i].core + shapes[j].core;
            const double x = std::max(0.0, std::abs(apart.x()) * across - cores.width());
            const double y = std::max(0.0, std::abs(apart.y()) * down - cores.height());
            const double needed = growth * (shapes[i].radius + shapes[j].radius) + gap;
            if (x * x + y * y < needed * needed) {
                return false;
            }
        }
    }
    return true;
}

// The largest value up to `most` that passes, or `least` if none does.
template <typename Passes>
double largestPassing(double least, double most, Passes passes) {
    if (passes(most)) {
        return most;
    }
    for (int step = 0; step < 8; ++step) {
        const double middle = (least + most) / 2;
        (passes(middle) ? least : most) = middle;
    }
    return least;
}

} // namespace

QRectF NodeShape::box() const {
    const QPointF half(core.width() + radius, core.height() + radius);
    return {centre - half, centre + half};
}

double NodeShape::distanceTo(QPointF point) const {
    const QPointF apart = point - centre;
    return length({std::max(0.0, std::abs(apart.x()) - core.width()),
                   std::max(0.0, std::abs(apart.y()) - core.height())}) -
           radius;
}

double NodeShape::reach(QPointF direction) const {
    if (core.isNull()) {
        return radius;
    }
    return largestPassing(radius, radius + core.width() + core.height(),
                          [&](double distance) { return distanceTo(centre + distance * direction) <= 0; });
}

Scene composeScene(const Placement& placement, std::span<const double> weights, const QRectF& area,
                   const FigureStyle& style, const Camera& camera) {
    Scene scene{.labelsOutside = hasLabelsOutside(placement), .nodes = unitShapes(placement)};
    const QSizeF margin = unitMargin(placement, scene.nodes, weights.empty() ? 1 : mostGrowth);
    const auto fits = [&](double font, double growth, double gap) {
        return haveRoom(placement, scene.nodes, fitted(placement, area, font * margin, style, camera), font, growth,
                        scene.labelsOutside ? 0.3 : gap);
    };
    // Room between the nodes gives way before the text goes below its smallest size.
    const double smallest = std::min(style.smallestFont, style.fontSize);
    // In print the size of text is the user's choice. On screen a few names grow with the room that they have.
    const double largest = style.fontSize * (style.onScreen && placement.count() <= mostEnlarged ? 1.25 : 1);
    const double wantedGrowth = weights.empty() ? 1 : 1.3;
    const double font =
        fits(smallest, wantedGrowth, roomyGap)
            ? largestPassing(smallest, largest, [&](double size) { return fits(size, wantedGrowth, roomyGap); })
            : largestPassing(0.5 * smallest, smallest, [&](double size) { return fits(size, 1, tightGap); });
    const double growth =
        weights.empty() ? 1 : largestPassing(1.25, mostGrowth, [&](double by) { return fits(font, by, tightGap); });

    scene.fontSize = font;
    scene.headLength = std::max(0.78 * font, 0.6 * smallest);
    scene.toPage = fitted(placement, area, font * margin, style, camera);
    scene.limits = scene.toPage.mapRect(placement.bounds);
    scene.limits += (QMarginsF(margin.width(), margin.height(), margin.width(), margin.height()) - 0.6) * font;
    for (int i = 0; i < placement.count(); ++i) {
        NodeShape& node = scene.nodes[i];
        node.centre = scene.toPage.map(placement.points[i]);
        node.core *= font;
        node.radius *= font * (weights.empty() ? 1 : std::sqrt(1 + (growth * growth - 1) * weights[i]));
    }
    return scene;
}

double sceneHeight(const Placement& placement, double width, const FigureStyle& style) {
    const QSizeF margins = 2 * style.fontSize * unitMargin(placement, unitShapes(placement), 1);
    const double side = (style.onScreen ? 1 : 0.6) * width;
    const QSizeF largest = ampleSize(placement, style).expandedTo({side, side});
    const double across = std::clamp(width - margins.width(), 1.0, largest.width());
    if (placement.naturalSize.isEmpty()) {
        return across * placement.bounds.height() / placement.bounds.width() + margins.height();
    }
    const QSizeF natural = placement.naturalSize * style.fontSize;
    const double shaped = across * std::clamp(natural.height() / natural.width(), 0.55, 1.0);
    return std::min(std::max(shaped, std::min(natural.height(), 1.6 * width)), largest.height()) + margins.height();
}

} // namespace flingbn
