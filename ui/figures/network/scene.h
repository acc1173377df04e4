#pragma once

#include "ui/figures/figure_style.h"
#include "ui/figures/network/placement.h"

#include <QTransform>

namespace flingbn {

/// Every point within `radius` of a box: a disc, a pill or a rounded rectangle.
struct NodeShape {
    QPointF centre;
    QSizeF core = {0, 0}; ///< Half the box's width and height.
    double radius = 0;

    bool operator==(const NodeShape&) const = default;
    QRectF box() const;
    /// Negative inside.
    double distanceTo(QPointF point) const;
    /// How far the outline is from the centre along a direction of unit length.
    double reach(QPointF direction) const;
};

/// A closer look at part of a figure. Distances grow with the zoom, and text only up to its usual size.
struct Camera {
    double zoom = 1;
    QPointF shift; ///< In points.
};

/// The nodes of a placement on the page, as large as they can be without crowding.
struct Scene {
    QTransform toPage;
    QRectF limits; ///< What edges should stay within.
    double fontSize = 0;
    double headLength = 0;
    bool labelsOutside = false; ///< In a crowded circle the nodes are dots, and their names point away from it.
    std::vector<NodeShape> nodes;
    bool operator==(const Scene&) const = default;
};

/// `weights`, from 0 to 1, enlarge the nodes. It may be empty.
Scene composeScene(const Placement& placement, std::span<const double> weights, const QRectF& area,
                   const FigureStyle& style, const Camera& camera = {});

/// The height that suits a width.
double sceneHeight(const Placement& placement, double width, const FigureStyle& style);

} // namespace flingbn
