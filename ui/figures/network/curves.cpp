#include "ui/figures/network/curves.h"

#include <QPolygonF>
#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

// A bend is how far the middle of a curve lies to the right of its chord, as a share of the chord.
constexpr double usualBend = 0.07;
constexpr double mostBend = 0.32;

// A node near a chord, in units of the chord's length.
struct Obstacle {
    double along;
    double offset;
    double room;
    double swing = 0; ///< How far a bend of 1 moves the curve here.
    double slope = 0; ///< And how steep it makes it.
};

std::vector<Obstacle> obstaclesNear(const Scene& scene, Edge edge) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF chord = scene.nodes[edge.to].centre - start;
    const double span = length(chord);
    const QPointF forwards = chord / (span * span);
    const QPointF right(-forwards.y(), forwards.x());
    std::vector<Obstacle> obstacles;
    for (const NodeShape& node : scene.nodes) {
        const double along = QPointF::dotProduct(node.centre - start, forwards);
        if (std::abs(along - 0.5) > 0.48) {
            continue;
        }
        const double offset = QPointF::dotProduct(node.centre - start, right);
        const double room = (node.radius + 0.55 * scene.fontSize) / span + std::abs(right.x()) * node.core.width() +
                            std::abs(right.y()) * node.core.height();
        if (std::abs(offset) < room + mostBend) {
            obstacles.push_back({along, offset, room});
        }
    }
    return obstacles;
}

// `skew` is the control point's place along the chord, from 0 to 1.
void applySkew(std::vector<Obstacle>& obstacles, double skew) {
    for (Obstacle& obstacle : obstacles) {
        const double root = std::sqrt(skew * skew + (1 - 2 * skew) * obstacle.along);
        const double t = obstacle.along / (skew + root);
        obstacle.swing = 4 * t * (1 - t);
        obstacle.slope = 2 * (1 - 2 * t) / root;
    }
}

double intrusions(const std::vector<Obstacle>& obstacles, double bend) {
    double cost = 0;
    for (const Obstacle& obstacle : obstacles) {
        const double gap = std::abs(obstacle.offset - bend * obstacle.swing);
        if (gap < 2 * obstacle.room) {
            const double slope = bend * obstacle.slope;
            const double depth = std::max(0.0, 1 - gap / (obstacle.room * std::sqrt(1 + slope * slope)));
            cost += depth * std::min(3 * depth, 1.0);
        }
    }
    return cost;
}

Arc searchedCurve(const Scene& scene, Edge edge, bool opposed, bool thorough) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF end = scene.nodes[edge.to].centre;
    const QPointF right(start.y() - end.y(), end.x() - start.x());
    std::vector<Obstacle> obstacles = obstaclesNear(scene, edge);
    Arc best{start, (start + end) / 2, end};
    double leastCost = HUGE_VAL;
    for (const double skew : {0.5, 0.38, 0.62, 0.26, 0.74}) {
        const double skewCost = 0.3 * std::abs(skew - 0.5);
        if (skewCost >= leastCost || (!thorough && skew != 0.5)) {
            break;
        }
        applySkew(obstacles, skew);
        const double step = thorough ? 0.0125 : 0.04;
        // Outwards from the usual bend, on either side in turn.
        for (int i = 0; i * step < 2 * (mostBend + usualBend); ++i) {
            const double bend = usualBend + step * std::ceil(i / 2.0) * (i % 2 == 0 ? 1 : -1);
            const double reluctance =
                skewCost + 0.2 * std::abs(bend - usualBend) + 2 * std::max(0.0, std::abs(bend) - 0.2);
            if (reluctance >= leastCost || bend > mostBend || (opposed && bend < 0.04)) {
                continue;
            }
            const Arc arc{start, start + skew * (end - start) + 2 * bend * right, end};
            const double cost = reluctance + intrusions(obstacles, bend);
            if (cost < leastCost && std::ranges::all_of(
                                        std::array{0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85},
                                        [&](double t) { return scene.limits.contains(arc.at(t)); })) {
                best = arc;
                leastCost = cost;
            }
        }
    }
    return best;
}

// In a crowded circle, straighter curves would run along the rim through every node on the way.
Arc inwardCurve(const Scene& scene, QPointF start, QPointF end, bool opposed) {
    const QPointF middle = (start + end) / 2;
    const QPointF inwards = scene.toPage.map(QPointF()) - middle;
    const double pull = std::min(2.5 * scene.fontSize + 0.4 * length(end - start), 0.55 * length(inwards));
    const QPointF aside = opposed ? 0.06 * QPointF(start.y() - end.y(), end.x() - start.x()) : QPointF();
    return {start, middle + aside + pull / std::max(length(inwards), 1e-9) * inwards, end};
}

} // namespace

Arc curveBetween(const Scene& scene, Edge edge, bool opposed, bool thorough) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF end = scene.nodes[edge.to].centre;
    if (length(end - start) < 1e-6) {
        return {start, start, start};
    }
    return scene.labelsOutside ? inwardCurve(scene, start, end, opposed)
                               : searchedCurve(scene, edge, opposed, thorough);
}

std::vector<Arc> clearStretches(const Scene& scene, Edge edge, const Arc& arc) {
    const double margin = 0.22 * scene.fontSize;
    const QRectF hull =
        QPolygonF({arc.start, arc.control, arc.end}).boundingRect().adjusted(-margin, -margin, margin, margin);
    const int steps = std::clamp(static_cast<int>(length(arc.end - arc.start) / margin), 1, 400);
    std::vector<char> blocked(steps + 1);
    for (int node = 0; node < std::ssize(scene.nodes); ++node) {
        const NodeShape& shape = scene.nodes[node];
        if (node == edge.from || node == edge.to || !hull.intersects(shape.box())) {
            continue;
        }
        // No step is longer than this, so as many can be skipped as fit into the distance to the node.
        const double stride =
            2 * std::max(length(arc.control - arc.start), length(arc.end - arc.control)) / steps + 1e-9;
        for (int i = 0; i <= steps;) {
            const double clearance = shape.distanceTo(arc.at(1.0 * i / steps)) - margin;
            blocked[i] = static_cast<char>(blocked[i] != 0 || clearance < 0);
            i += static_cast<int>(std::clamp(clearance / stride, 1.0, 1.0 * steps));
        }
    }
    std::vector<Arc> stretches;
    for (auto first = blocked.begin(); (first = std::find(first, blocked.end(), 0)) != blocked.end();) {
        const auto last = std::find(first, blocked.end(), 1);
        stretches.push_back(
            arc.part(1.0 * (first - blocked.begin()) / steps, 1.0 * (last - 1 - blocked.begin()) / steps));
        first = last;
    }
    return stretches;
}

} // namespace flingbn
