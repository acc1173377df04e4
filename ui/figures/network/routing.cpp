#include "ui/figures/network/routing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

// How far the middle of a curve may lie to the right of its chord, as a share of the chord. Preferred ones come first.
constexpr auto bends = std::to_array({0.07,  0.045, 0.1,  0.02,  0.13, -0.07, -0.045, -0.1,  -0.02, 0.16,
                                      -0.13, -0.16, 0.19, -0.19, 0.22, -0.22, 0.26,   -0.26, 0.31,  -0.31});

// A node near a chord: how far a bend of 1 moves the curve there, the node's own offset, and the room it needs.
struct Obstacle {
    double swing;
    double offset;
    double room;
};

void findObstacles(const Scene& scene, Edge edge, std::vector<Obstacle>& obstacles) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF chord = scene.nodes[edge.to].centre - start;
    const double span = length(chord);
    const QPointF right = QPointF(-chord.y(), chord.x()) / span;
    const QPointF forwards = chord / (span * span);
    const double farthest = span * -bends.back() + 2 * scene.fontSize;
    obstacles.clear();
    for (const NodeShape& node : scene.nodes) {
        const double along = QPointF::dotProduct(node.centre - start, forwards);
        const double offset = QPointF::dotProduct(node.centre - start, right);
        // Most nodes are far from most edges, so one coarse test comes first.
        if (std::max(std::abs(along - 0.5) - 0.48, std::abs(offset) - farthest - node.radius - node.core.width()) > 0) {
            continue;
        }
        const Obstacle obstacle{4 * along * (1 - along) * span, offset,
                                node.radius + 0.45 * scene.fontSize + std::abs(right.x()) * node.core.width() +
                                    std::abs(right.y()) * node.core.height()};
        if (std::abs(obstacle.offset) < obstacle.room + obstacle.swing * -bends.back()) {
            obstacles.push_back(obstacle);
        }
    }
}

// Two opposite edges both keep to their own right, which sets them apart.
Arc bestCurve(const Scene& scene, Edge edge, bool opposed, std::vector<Obstacle>& obstacles) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF end = scene.nodes[edge.to].centre;
    const QPointF middle = (start + end) / 2;
    const QPointF right(start.y() - end.y(), end.x() - start.x());
    if (length(right) < 1e-6) {
        return {start, start, start};
    }
    findObstacles(scene, edge, obstacles);
    double best = 0;
    double leastCost = HUGE_VAL;
    double reluctance = 0;
    for (const double bend : bends) {
        reluctance += std::abs(bend) > 0.2 ? 0.04 : 0.004;
        if (reluctance >= leastCost) {
            break;
        }
        if ((opposed && bend < 0.04) || !scene.limits.contains(middle + 1.15 * bend * right)) {
            continue;
        }
        double cost = reluctance;
        for (const Obstacle& obstacle : obstacles) {
            const double intrusion =
                std::max(0.0, 1 - std::abs(obstacle.offset - bend * obstacle.swing) / obstacle.room);
            cost += intrusion * std::min(2 * intrusion, 1.0);
        }
        if (cost < leastCost) {
            best = bend;
            leastCost = cost;
        }
    }
    return {start, middle + 2 * best * right, end};
}

// In a crowded circle, straighter curves would run along the rim through every node on the way.
Arc inwardCurve(const Scene& scene, Edge edge, bool opposed) {
    const QPointF start = scene.nodes[edge.from].centre;
    const QPointF end = scene.nodes[edge.to].centre;
    const QPointF middle = (start + end) / 2;
    const QPointF inwards = scene.toPage.map(QPointF()) - middle;
    const double pull = std::min(2.5 * scene.fontSize + 0.4 * length(end - start), 0.55 * length(inwards));
    const QPointF aside = opposed ? 0.06 * QPointF(start.y() - end.y(), end.x() - start.x()) : QPointF();
    return {start, middle + aside + pull / std::max(length(inwards), 1e-9) * inwards, end};
}

// The value of t at which a curve crosses the rim of the node that it starts (inside = 0) or ends (1) in.
double crossing(const Arc& arc, const NodeShape& node, double inside) {
    double outside = 1 - inside;
    for (int step = 0; step < 10; ++step) {
        const double middle = (inside + outside) / 2;
        (node.distanceTo(arc.at(middle)) < 0 ? inside : outside) = middle;
    }
    return outside;
}

// One end of a curve on a node's rim.
struct Port {
    double angle;
    double halfWidth; ///< As an angle.
    Arc* arc;
    bool isEnd;
};

void fanOut(std::vector<Port>& ports) {
    constexpr double turn = 2 * std::numbers::pi;
    std::ranges::stable_sort(ports, {}, &Port::angle);
    double needed = 0;
    for (const Port& port : ports) {
        needed += 2 * port.halfWidth;
    }
    // Past half a turn of heads, fanning would send some round the back of the node.
    const double squeeze = std::min(1.0, 0.6 * turn / needed);
    for (int round = 0; round < 12 && ports.size() > 1; ++round) {
        for (std::size_t i = 0; i < ports.size(); ++i) {
            Port& first = ports[i];
            Port& second = ports[(i + 1) % ports.size()];
            const double gap = second.angle - first.angle + (i + 1 == ports.size() ? turn : 0);
            const double shortfall = std::max(0.0, squeeze * (first.halfWidth + second.halfWidth) - gap);
            first.angle -= shortfall / 2;
            second.angle += shortfall / 2;
        }
    }
}

} // namespace

std::vector<Arc> routeEdges(const Scene& scene, std::span<const Connection> connections) {
    const int count = static_cast<int>(scene.nodes.size());
    Grid<char> present(count, count);
    for (const Connection& connection : connections) {
        present(connection.edge.from, connection.edge.to) = 1;
    }
    std::vector<Arc> arcs(connections.size());
    std::vector<std::vector<Port>> ports(count);
    std::vector<Obstacle> obstacles;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
        const auto [from, to] = connections[i].edge;
        const bool opposed = present(to, from) != 0;
        const Arc whole = scene.labelsOutside ? inwardCurve(scene, {from, to}, opposed)
                                              : bestCurve(scene, {from, to}, opposed, obstacles);
        const double leaves = crossing(whole, scene.nodes[from], 0);
        const double arrives = crossing(whole, scene.nodes[to], 1);
        arcs[i] = whole.part(leaves, std::max(leaves, arrives));
        const auto addPort = [&](int node, QPointF point, bool isEnd) {
            const QPointF out = point - scene.nodes[node].centre;
            const double halfWidth = (isEnd && connections[i].hasHead ? 0.46 : 0.16) * scene.headLength;
            ports[node].push_back(
                {std::atan2(out.y(), out.x()), halfWidth / (length(out) + 0.5 * scene.headLength), &arcs[i], isEnd});
        };
        if (arrives > leaves) {
            addPort(from, arcs[i].start, false);
            addPort(to, arcs[i].end, true);
        }
    }
    for (int node = 0; node < count; ++node) {
        fanOut(ports[node]);
        for (const Port& port : ports[node]) {
            const QPointF direction(std::cos(port.angle), std::sin(port.angle));
            QPointF& point = port.isEnd ? port.arc->end : port.arc->start;
            const QPointF moved = scene.nodes[node].centre + scene.nodes[node].reach(direction) * direction;
            port.arc->control += 0.7 * (moved - point);
            point = moved;
        }
    }
    return arcs;
}

} // namespace flingbn
