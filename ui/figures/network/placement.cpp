#include "ui/figures/network/placement.h"

#include "core/data/variable_names.h"
#include "core/results/regions.h"
#include "ui/figures/arrow.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/brain.h"
#include "ui/figures/network/graphviz.h"

#include <QPolygonF>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

using std::numbers::pi;

constexpr double longestLine = 9;  // In units of the font's size.
constexpr double outerRing = 0.89; // Of the head's radius.
constexpr int mostLayered = 24;

NodeLabel labelOf(const QString& name, double room = longestLine) {
    const Lettering unit(1);
    NodeLabel label{.lines = unit.wrapped(name, room)};
    if (label.lines.size() > 3) {
        label.lines = {label.lines[0], label.lines[1], unit.elided(label.lines.mid(2).join(' '), longestLine)};
    }
    for (const QString& line : label.lines) {
        label.widths.push_back(unit.width(line));
        label.width = std::max(label.width, label.widths.back());
    }
    label.unbrokenWidth = std::min(unit.width(label.lines.join(' ')), 2 * longestLine);
    return label;
}

// Nudges points until none is nearer to another than `distance`, measured between boxes that reach `cores` to either
// side of them. `confine` brings a point back into its area.
template <typename Confine>
void spreadApart(std::vector<QPointF>& points, const std::vector<QSizeF>& cores, double distance, bool onlySideways,
                 Confine confine) {
    for (int round = 0; round < 200; ++round) {
        std::vector<QPointF> pushes(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const QPointF apart = points[i] - points[j];
                const QSizeF both = cores[i] + cores[j];
                const QPointF gap(std::copysign(std::max(0.0, std::abs(apart.x()) - both.width()), apart.x()),
                                  std::copysign(std::max(0.0, std::abs(apart.y()) - both.height()), apart.y()));
                if (const double span = length(gap); span < distance) {
                    const QPointF away = onlySideways || span < 1e-9 ? QPointF(apart.x() < 0 ? -1 : 1, 0) : gap / span;
                    pushes[i] += 0.3 * (distance - span) * away;
                    pushes[j] -= 0.3 * (distance - span) * away;
                }
            }
        }
        for (std::size_t i = 0; i < points.size(); ++i) {
            points[i] = confine(points[i] + pushes[i]);
        }
    }
}

// The distance between neighbours when so many points fill an area evenly.
double evenSpacing(double area, std::size_t count) {
    return std::sqrt(area / (0.866 * static_cast<double>(count)));
}

// Seen from above, with distance from the centre in proportion to the angle from the crown.
std::vector<QPointF> projectedElectrodes(const std::vector<Variable>& variables) {
    std::vector<QPointF> points;
    double widest = 0.4 * pi; // The ring through Fpz, T7 and Oz.
    for (const Variable& variable : variables) {
        if (const std::optional<Position>& at = variable.position) {
            const double polar = std::atan2(std::hypot(at->x, at->y), at->z);
            const double azimuth = std::atan2(at->y, at->x);
            points.emplace_back(polar * std::cos(azimuth), -polar * std::sin(azimuth));
            widest = std::max(widest, polar);
        }
    }
    for (QPointF& point : points) {
        point *= outerRing / widest;
    }
    // Up to the 10-10 system the rows should stay straight. Denser caps need all the room there is.
    const double evenness = points.size() <= 80 ? 0.85 : 0.95;
    const double spacing = std::min(0.22, evenness * evenSpacing(pi * outerRing * outerRing, points.size()));
    spreadApart(points, std::vector<QSizeF>(points.size(), {0, 0}), spacing, false,
                [](QPointF point) { return point * (outerRing / std::max(outerRing, length(point))); });
    return points;
}

void placeOnScalp(Placement& placement, const std::vector<Variable>& variables) {
    const std::vector<QPointF> electrodes = projectedElectrodes(variables);
    const int others = static_cast<int>(variables.size() - electrodes.size());
    double widest = 0;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        widest = std::max(widest, variables[i].position ? 0 : placement.labels[i].width);
    }
    constexpr double rowStep = 0.21;
    const double step = std::max(rowStep, 0.05 * (widest + 2.4));
    const int perRow = std::max(1, static_cast<int>(2.1 / step));
    auto electrode = electrodes.begin();
    int placed = 0;
    for (const Variable& variable : variables) {
        if (variable.position) {
            placement.points.push_back(*electrode++);
        } else {
            const auto [row, column] = std::div(placed++, perRow);
            // A few fit into the corner that the round head leaves free.
            const double top = others * step <= 0.64 ? 1.04 : 1.13;
            placement.points.emplace_back(-1.05 + step * (column + 0.5), top + rowStep * row);
        }
    }
    const double bottom = others == 0 ? 1.01 : std::ranges::max(placement.points, {}, &QPointF::y).y() + 0.09;
    placement.bounds = QRectF(QPointF(-1.08, -1.11), QPointF(1.08, bottom));
}

// Each word of a name gets a line, which keeps the nodes compact. Traits stand in a row below.
void placeRegions(Placement& placement, const std::vector<Variable>& variables) {
    const double font = placement.layout == NetworkLayout::BrainSide ? 0.066 : 0.058;
    placement.brain = true;
    placement.bounds = brainBounds(placement.layout);
    const std::vector<std::string> names = markedNames(variables);
    std::vector<QSizeF> cores;
    int others = 0;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        if (const auto& centre = variables[i].centre) {
            const QString name = labelText(nameOnBrain(names[i], *centre));
            double longest = 0;
            std::ranges::for_each(name.split(' '),
                                  [&](const QString& word) { longest = std::max(longest, Lettering(1).width(word)); });
            placement.labels[i] =
                labelOf(name, name.count(' ') < 3 ? std::min(longest + 0.01, longestLine) : longestLine);
            placement.points.push_back(placeOnBrain(*centre, placement.layout));
        } else {
            placement.points.emplace_back(-0.75 + 0.5 * (others % 4), brainBounds(placement.layout).bottom() + 0.1 +
                                                                          0.2 * std::floor(others / 4.0));
            placement.bounds.setBottom(placement.points.back().y() + 0.09);
            ++others;
        }
        cores.push_back(font * QSizeF(std::max(0.0, placement.labels[i].width / 2 - 0.78),
                                      0.575 * static_cast<double>(placement.labels[i].lines.size() - 1)));
    }
    spreadApart(placement.points, cores, 3.6 * font, false, [&](QPointF point) { return placement.within(point); });
}

void placeInCircle(Placement& placement, const std::vector<Variable>& variables) {
    const std::vector<ScalpRegion> regions = scalpRegions(variables);
    std::vector<int> order(variables.size());
    std::iota(order.begin(), order.end(), 0);
    // Brain regions run down the right side from the front, and up the left.
    const auto turn = [&](int i) {
        const auto& centre = variables[i].centre;
        return centre ? ((*centre)[0] < 0 ? 1000 + (*centre)[1] : -(*centre)[1]) : 2000;
    };
    std::ranges::sort(order, {}, [&](int i) { return std::tuple(regions[i], turn(i), i); });
    placement.points.resize(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        const double angle =
            2 * pi * (static_cast<double>(i) + (areRegions(variables) ? 0.5 : 0)) / static_cast<double>(order.size());
        placement.points[order[i]] = {std::sin(angle), -std::cos(angle)};
    }
}

// Graphviz leaves a large network's middle crowded and its corners empty, and the most crowded pair decides how large
// all the names can be.
void spreadOverBounds(Placement& placement, const std::vector<QSizeF>& sizes) {
    constexpr double height = 2; // Of a node with one line. Like the gap, in units of the font's size.
    constexpr double gap = 1.8;
    const bool layered = placement.layout == NetworkLayout::Layered;
    double area = 0;
    for (const QSizeF size : sizes) {
        area += (size.width() + gap) * (size.height() + gap);
    }
    const double filled = layered ? 0.6 : 0.7;
    const double font = std::sqrt(filled * placement.bounds.width() * placement.bounds.height() / area);
    std::vector<QSizeF> cores(sizes.size());
    std::ranges::transform(sizes, cores.begin(),
                           [&](QSizeF size) { return (size - QSizeF(height, height)).expandedTo({0, 0}) * font / 2; });
    spreadApart(placement.points, cores, (height + gap) * font, layered,
                [&](QPointF point) { return placement.within(point); });
}

void placeByGraphviz(Placement& placement, std::span<const Edge> edges, const Task& task) {
    std::vector<QSizeF> sizes;
    sizes.reserve(placement.labels.size());
    for (const NodeLabel& label : placement.labels) {
        sizes.emplace_back(label.width + 1.4, 1.15 * static_cast<double>(label.lines.size()) + 0.8);
    }
    const bool layered = placement.layout == NetworkLayout::Layered;
    placement.points = graphvizLayout(sizes, edges, layered, task);
    const QRectF box = QPolygonF(QList<QPointF>(placement.points.begin(), placement.points.end())).boundingRect();
    placement.naturalSize = box.size().expandedTo({6, 4});
    for (QPointF& point : placement.points) {
        point = {2 * (point.x() - box.center().x()) / placement.naturalSize.width(),
                 2 * (point.y() - box.center().y()) / placement.naturalSize.height()};
    }
    if (placement.count() > mostLayered) {
        spreadOverBounds(placement, sizes);
    }
}

} // namespace

QPointF Placement::within(QPointF point) const {
    return {std::clamp(point.x(), bounds.left(), bounds.right()), std::clamp(point.y(), bounds.top(), bounds.bottom())};
}

NetworkLayout resolveLayout(NetworkLayout layout, const std::vector<Variable>& variables) {
    if (areRegions(variables)) {
        return layout == NetworkLayout::Automatic ? NetworkLayout::Scalp : layout;
    }
    layout = layout == NetworkLayout::BrainSide ? NetworkLayout::Automatic : layout;
    const auto electrodes = std::ranges::count_if(variables, [](auto& one) { return one.position.has_value(); });
    if (layout != NetworkLayout::Automatic && (layout != NetworkLayout::Scalp || electrodes > 0)) {
        return layout;
    }
    if (2 * electrodes > std::ssize(variables)) {
        return NetworkLayout::Scalp;
    }
    return variables.size() <= mostLayered ? NetworkLayout::Layered : NetworkLayout::Force;
}

bool usesGraphviz(NetworkLayout layout) {
    return layout == NetworkLayout::Layered || layout == NetworkLayout::Force;
}

std::vector<Edge> shapingEdges(const Grid<double>& probability, double threshold) {
    std::vector<Edge> edges;
    for (int a = 0; a < probability.rows(); ++a) {
        for (int b = 0; b < a; ++b) {
            if (probability(a, b) + probability(b, a) >= std::max(threshold, 1e-9)) {
                edges.push_back(probability(a, b) > probability(b, a) ? Edge{a, b} : Edge{b, a});
            }
        }
    }
    return edges;
}

Placement placeNodes(const std::vector<Variable>& variables, NetworkLayout layout, std::span<const Edge> edges,
                     const Task& task) {
    Placement placement{.layout = resolveLayout(layout, variables)};
    for (const std::string& name : markedNames(variables)) {
        placement.labels.push_back(labelOf(labelText(name)));
    }
    if (areRegions(variables) &&
        (placement.layout == NetworkLayout::Scalp || placement.layout == NetworkLayout::BrainSide)) {
        placeRegions(placement, variables);
    } else if (placement.layout == NetworkLayout::Scalp) {
        placeOnScalp(placement, variables);
    } else if (usesGraphviz(placement.layout)) {
        try {
            placeByGraphviz(placement, edges, task);
        } catch (const Error& error) {
            placement.layout = NetworkLayout::Circle;
            placement.notice = error.message().plain() + " The variables are drawn in a circle instead.";
        }
    }
    if (placement.points.empty()) {
        placeInCircle(placement, variables);
    }
    if (layout == NetworkLayout::Scalp && placement.layout != layout && placement.notice.empty()) {
        placement.notice = "No variable has a position on the scalp, so another layout is used.";
    }
    if (layout == NetworkLayout::BrainSide && !placement.brain && placement.notice.empty()) {
        placement.notice = "The variables are not brain regions, so another layout is used.";
    }
    placement.sizedBy = placement.points;
    return placement;
}

Placement withHeldNodes(Placement placement, const std::vector<Variable>& variables, const View& view) {
    const auto held = view.positions.find(placement.layout);
    for (int i = 0; held != view.positions.end() && i < placement.count(); ++i) {
        if (const auto point = held->second.find(variables[i].name); point != held->second.end()) {
            placement.points[i] = placement.within({point->second.x, point->second.y});
        }
    }
    if (usesGraphviz(placement.layout)) {
        placement.sizedBy = placement.points;
    }
    return placement;
}

} // namespace flingbn
