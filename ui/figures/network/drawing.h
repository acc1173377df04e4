#pragma once

#include "ui/figures/figure.h"
#include "ui/figures/groups.h"
#include "ui/figures/network/routing.h"

#include <optional>

namespace flingbn {

enum class EdgeKind {
    Arrow,
    Undirected, ///< A link of uncertain direction.
    Leaning,    ///< The same with an open head at its likelier end.
    Conducted,  ///< A leaning link that volume conduction could explain.
    Assumed,    ///< Required by prior knowledge.
    OnlyA,
    OnlyB,
};

constexpr double sureProbability = 0.9;

struct DrawnEdge {
    Edge edge;
    EdgeKind kind = EdgeKind::Arrow;
    bool heavy = false;
    bool open = false; ///< Whatever its kind, the head is open because the direction is unconfirmed.
    bool tied = false; ///< Neither end is likelier, so it has no head.
    std::optional<double>
        explained;       ///< The share of its effect's variance, over the network's largest; shown by width.
    int sign = 0;        ///< Of its slope, shown by colour; 0 for none.
    bool unsure = false; ///< Below sureProbability, and so drawn paler.
};

/// What the pointer or the selection brings out on screen. Everything else fades.
struct Emphasis {
    int node = -1; ///< With its causes and effects.
    std::vector<Edge> edges;
    bool operator==(const Emphasis&) const = default;
};

/// Nodes and edges without a legend: a panel of a figure.
class NetworkDrawing : public Figure {
public:
    std::string title;
    Placement placement;
    std::vector<DrawnEdge> edges; ///< Later ones are drawn on top.
    std::vector<int> fills;       ///< For each node, its index for nodeFill(). If empty, all are plain.
    std::vector<double> weights;  ///< For each node, from 0 (smallest) to 1. If empty, all are alike.
    std::vector<double> tints;    ///< For each node, from -1 (blue) to 1 (red), in place of the fills. Usually empty.
    std::vector<int> haloed;      ///< The nodes that hidden causes drive.
    std::vector<int> hidden;      ///< The nodes that are left out.
    int focus = -1;               ///< Ringed, with the nodes that have no edge faded.
    bool paperColours = false;
    PairColours colours = firstTwoColours; ///< Of the edges that only one network has.

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override;
    double heightFor(double width, const FigureStyle& style) const override;
    double leastWidth(const FigureStyle& style) const override;
    bool keepsShape() const override { return placement.naturalSize.isEmpty(); }
    NumberTable numbers() const override;

    /// The curve of each edge.
    std::vector<Arc> routes(const Scene& scene, KnownCurves& known) const;
    /// All that lies beneath the nodes' labels, and then the labels. In a hurry, the nodes go with their labels.
    void paintLinks(QPainter& painter, const Scene& scene, std::span<const Arc> routes, const FigureStyle& style,
                    const Emphasis& emphasis = {}) const;
    void paintNodes(QPainter& painter, const Scene& scene, const FigureStyle& style,
                    const Emphasis& emphasis = {}) const;
    /// Whether to paint with lines of one pixel and no halos.
    bool hurried(const FigureStyle& style) const;

private:
    void paintEdges(QPainter& painter, const Scene& scene, std::span<const Arc> routes, const FigureStyle& style,
                    const Emphasis& emphasis) const;
    void paintShapes(QPainter& painter, const Scene& scene, const FigureStyle& style, const Emphasis& emphasis) const;
    std::vector<char> fadedNodes(const Emphasis& emphasis) const;
};

ArrowLook edgeLook(EdgeKind kind, bool heavy, bool paperColours, double headLength, const FigureStyle& style,
                   PairColours colours = firstTwoColours);
/// The same for an edge that may be open or tied.
ArrowLook edgeLook(const DrawnEdge& drawn, bool paperColours, double headLength, const FigureStyle& style,
                   PairColours colours = firstTwoColours);
/// A tint pale enough to carry text. A negative index gives the plain fill.
QColor nodeFill(int index, const FigureStyle& style);
/// The same for a value from -1 to 1.
QColor nodeTint(double share, const FigureStyle& style);
QColor haloColour(const FigureStyle& style);
QColor nodeOutline(int index, const FigureStyle& style);

} // namespace flingbn
