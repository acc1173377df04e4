#include "ui/figures/network/routing.h"

#include "ui/figures/network/curves.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace flingbn {
namespace {

// With more edges than this the picture is too dense to gain from a thorough search for their curves.
constexpr std::size_t mostSearched = 400;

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
    std::ranges::sort(ports, {}, [](const Port& port) { return std::pair(port.angle, port.arc); });
    double needed = 0;
    for (const Port& port : ports) {
        needed += 2 * port.halfWidth;
    }
    // Past half a turn of heads, fanning would send some round the back of the node.
    const double squeeze = std::min(1.0, 0.75 * turn / needed);
    double worst = turn;
    for (int round = 0; round < 30 && ports.size() > 1 && std::exchange(worst, 0) > 0.01; ++round) {
        for (std::size_t i = 0; i < ports.size(); ++i) {
            Port& first = ports[i];
            Port& second = ports[(i + 1) % ports.size()];
            const double gap = second.angle - first.angle + (i + 1 == ports.size() ? turn : 0);
            const double shortfall = std::max(0.0, squeeze * (first.halfWidth + second.halfWidth) - gap);
            worst = std::max(worst, shortfall);
            first.angle -= shortfall / 2;
            second.angle += shortfall / 2;
        }
    }
}

} // namespace

std::vector<Arc> routeEdges(const Scene& scene, std::span<const Connection> connections, KnownCurves& known) {
    const int count = static_cast<int>(scene.nodes.size());
    Grid<char> present(count, count);
    for (const Connection& connection : connections) {
        present(connection.edge.from, connection.edge.to) = 1;
    }
    std::vector<Arc> arcs(connections.size());
    std::vector<std::vector<Port>> ports(count);

    for (std::size_t i = 0; i < arcs.size(); ++i) {
        const auto [from, to] = connections[i].edge;
        const bool opposed = present(to, from) != 0;
        const bool thorough = arcs.size() <= mostSearched;
        const auto [place, added] = known.try_emplace({{from, to}, opposed, thorough});
        if (added) {
            const Arc whole = curveBetween(scene, {from, to}, opposed, thorough);
            const double leaves = crossing(whole, scene.nodes[from], 0);
            place->second = whole.part(leaves, std::max(leaves, crossing(whole, scene.nodes[to], 1)));
        }
        arcs[i] = place->second;
        const auto addPort = [&](int node, QPointF point, bool isEnd) {
            const QPointF out = point - scene.nodes[node].centre;
            const double halfWidth = (isEnd && connections[i].hasHead ? 0.46 : 0.16) * scene.headLength;
            ports[node].push_back(
                {std::atan2(out.y(), out.x()), halfWidth / (length(out) + 0.5 * scene.headLength), &arcs[i], isEnd});
        };
        if (arcs[i].start != arcs[i].end) {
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
            // A short curve swings round with its end. A long one keeps the way that was found between the nodes.
            const double span = length(port.arc->end - port.arc->start);
            port.arc->control += 0.7 * scene.fontSize / std::max(scene.fontSize, span / 5) * (moved - point);
            point = moved;
        }
    }
    return arcs;
}

} // namespace flingbn
