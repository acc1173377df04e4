#pragma once

#include "core/base/task.h"
#include "core/data/view.h"
#include "core/model/fit.h"

#include <QRectF>
#include <QStringList>
#include <span>

namespace flingbn {

/// A variable's name as its node shows it. Widths are in units of the font's size.
struct NodeLabel {
    QStringList lines;
    std::vector<double> widths;
    double width = 0;
    double unbrokenWidth = 0; ///< The room it gets where it must stand on one line.
};

/// Where the nodes of a network stand. It does not depend on the threshold, so they hold still while that moves.
struct Placement {
    NetworkLayout layout = NetworkLayout::Circle; ///< Never Automatic.
    std::vector<NodeLabel> labels;
    std::vector<QPointF> points;
    std::vector<QPointF> sizedBy;   ///< The points whose spacing decides how large the nodes may be.
    QRectF bounds = {-1, -1, 2, 2}; ///< Holds every point, wherever it is dragged.
    QSizeF naturalSize;             ///< The room that Graphviz took, in units of the font's size; otherwise empty.
    bool brain = false;             ///< The nodes are regions, on an outline of the brain.
    std::string notice;             ///< Says why, if this is not the layout that was asked for.

    int count() const { return static_cast<int>(points.size()); }
    QPointF within(QPointF point) const;
};

/// The layout that Automatic stands for, or that replaces a scalp with no electrode on it.
NetworkLayout resolveLayout(NetworkLayout layout, const std::vector<Variable>& variables);
bool usesGraphviz(NetworkLayout layout);

/// The links that shape a Graphviz layout: each pair whose link passes the threshold, the likelier way round.
std::vector<Edge> shapingEdges(const Grid<double>& probability, double threshold = 0.5);

/// Layered and Force wait for Graphviz, and give a circle with a notice if it fails. Needs a QGuiApplication.
Placement placeNodes(const std::vector<Variable>& variables, NetworkLayout layout, std::span<const Edge> edges = {},
                     const Task& task = {});

/// The placement with the nodes that the view holds in place.
Placement withHeldNodes(Placement placement, const std::vector<Variable>& variables, const View& view);

} // namespace flingbn
