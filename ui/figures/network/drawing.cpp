#include "ui/figures/network/drawing.h"

#include "ui/figures/lettering.h"
#include "ui/figures/network/brain.h"
#include "ui/figures/network/curves.h"

#include <QPainter>
#include <QPainterPath>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

// With more edges than this, wider lines could not be painted as fast as the threshold is dragged.
constexpr std::size_t mostWideEdges = 250;

void paintScalp(QPainter& painter, const Scene& scene, const FigureStyle& style, bool hurried) {
    QPainterPath features;
    features.moveTo(-0.11, -0.994);
    features.cubicTo(-0.06, -1.03, -0.03, -1.1, 0, -1.1);
    features.cubicTo(0.03, -1.1, 0.06, -1.03, 0.11, -0.994);
    for (const double side : {-1, 1}) {
        features.moveTo(side * 0.992, -0.13);
        features.cubicTo(side * 1.05, -0.21, side * 1.08, -0.1, side * 1.065, 0);
        features.cubicTo(side * 1.06, 0.13, side * 1.03, 0.22, side * 0.987, 0.16);
    }
    features.addEllipse(QPointF(), 1, 1);
    painter.strokePath(scene.toPage.map(features), QPen(style.tone(0.45), hurried ? 0 : 1.4 * style.hairline(),
                                                        Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    const Lettering lettering(scene.fontSize);
    lettering.draw(painter, scene.toPage.map(QPointF(-0.95, -0.8)), Qt::AlignHCenter, "Left", style.tone(0.65));
    lettering.draw(painter, scene.toPage.map(QPointF(0.95, -0.8)), Qt::AlignHCenter, "Right", style.tone(0.65));
}

void paintLabelInside(QPainter& painter, const NodeLabel& label, QPointF centre, double size, const QColor& colour) {
    const Lettering lettering(size);
    for (qsizetype i = 0; i < label.lines.size(); ++i) {
        const QPointF offset(-label.widths[i] / 2, 1.15 * (static_cast<double>(2 * i + 1 - label.lines.size()) / 2));
        lettering.draw(painter, centre + size * offset, Qt::AlignLeft, label.lines[i], colour);
    }
}

void paintLabelOutside(QPainter& painter, const NodeLabel& label, const NodeShape& node, const Scene& scene,
                       const QColor& colour) {
    const QPointF out = node.centre - scene.toPage.map(QPointF());
    const double angle = std::atan2(out.y(), out.x());
    const bool left = out.x() < -1e-6;
    const Lettering lettering(scene.fontSize);
    const QPointF anchor =
        node.centre + (node.radius + 0.35 * scene.fontSize) * QPointF(std::cos(angle), std::sin(angle));
    lettering.draw(painter, anchor, left ? Qt::AlignRight : Qt::AlignLeft,
                   lettering.elided(label.lines.join(' '), label.unbrokenWidth * scene.fontSize), colour,
                   angle * 180 / std::numbers::pi + (left ? 180 : 0));
}

bool isLink(EdgeKind kind) {
    return kind == EdgeKind::Undirected || kind == EdgeKind::Leaning || kind == EdgeKind::Conducted;
}

bool isEmphasised(const DrawnEdge& drawn, const Emphasis& emphasis) {
    const auto [from, to] = drawn.edge;
    return from == emphasis.node || to == emphasis.node || std::ranges::any_of(emphasis.edges, [&](Edge edge) {
               return edge == drawn.edge || (isLink(drawn.kind) && Edge{edge.to, edge.from} == drawn.edge);
           });
}

} // namespace

ArrowLook edgeLook(EdgeKind kind, bool heavy, bool paperColours, double headLength, const FigureStyle& style,
                   PairColours colours) {
    const double width = std::max(0.11 * headLength, 0.4) * (heavy ? 2.2 : 1);
    ArrowLook look{style.tone(paperColours ? 1 : 0.85), width, ArrowHead::Filled, headLength * (heavy ? 1.3 : 1)};
    if (kind == EdgeKind::Undirected) {
        look = {style.tone(style.dark ? 0.55 : 0.42), 0.7 * width, ArrowHead::None};
    } else if (isLink(kind)) {
        look = {style.tone(style.dark ? 0.62 : 0.55), 0.75 * width, ArrowHead::Open, 0.55 * look.headLength,
                kind == EdgeKind::Conducted};
    } else if (kind == EdgeKind::Assumed) {
        look.head = ArrowHead::Hollow;
        look.dashed = true;
    } else if (kind == EdgeKind::OnlyA) {
        look.colour = paperColours ? QColor(style.dark ? 0xff6b6b : 0xd7191c) : style.colour(colours[0]);
    } else if (kind == EdgeKind::OnlyB) {
        // The hollow head tells the two networks apart without colour.
        look.colour = paperColours ? QColor(style.dark ? 0x5fd068 : 0x1a9641) : style.colour(colours[1]);
        look.head = ArrowHead::Hollow;
    }
    return look;
}

ArrowLook edgeLook(const DrawnEdge& drawn, bool paperColours, double headLength, const FigureStyle& style,
                   PairColours colours) {
    ArrowLook look = edgeLook(drawn.kind, drawn.heavy, paperColours, headLength, style, colours);
    if (drawn.open) {
        look.head = ArrowHead::Open;
        look.headLength *= 0.65;
    }
    if (drawn.explained) {
        const double usual = std::max(0.11 * headLength, 0.4);
        look.width = usual * (0.8 + 3.2 * std::sqrt(*drawn.explained)) * (isLink(drawn.kind) ? 0.55 : 1) +
                     (drawn.heavy ? usual : 0);
        look.headLength *= 1 + (isLink(drawn.kind) ? 0.3 : 0.65) * std::sqrt(*drawn.explained);
    }
    if (drawn.sign != 0) {
        // Vermilion and blue. An unconfirmed link stays the paler.
        look.colour = blend(style.colour(drawn.sign > 0 ? 5 : 0), style.paper, isLink(drawn.kind) ? 0.3 : 0);
        look.dashed = look.dashed || (drawn.sign < 0 && drawn.kind != EdgeKind::Leaning); // So that it reads in grey.
    }
    look.colour = blend(look.colour, style.paper, !drawn.unsure ? 0 : isLink(drawn.kind) ? 0.25 : 0.55);
    look.head = drawn.tied ? ArrowHead::None : look.head;
    return look;
}

QColor nodeFill(int index, const FigureStyle& style) {
    return index < 0 ? style.tone(style.dark ? 0.1 : 0.04) : blend(style.paper, style.colour(index), 0.4);
}

QColor nodeTint(double share, const FigureStyle& style) {
    return style.diverging(0.7 * share);
}

QColor haloColour(const FigureStyle& style) {
    return blend(style.paper, style.colour(3), 0.45);
}

QColor nodeOutline(int index, const FigureStyle& style) {
    return index < 0 ? style.tone(0.55) : style.colour(index);
}

void NetworkDrawing::paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const {
    const double above = titleHeight(labelText(title), area.width(), style);
    paintTitle(painter, area, area.center().x(), labelText(title), style);
    const Scene scene = composeScene(placement, weights, area.adjusted(0, above, 0, 0), style);
    KnownCurves known;
    paintLinks(painter, scene, routes(scene, known), style);
    paintNodes(painter, scene, style);
}

double NetworkDrawing::heightFor(double width, const FigureStyle& style) const {
    return titleHeight(labelText(title), width, style) + sceneHeight(placement, width, style);
}

double NetworkDrawing::leastWidth(const FigureStyle& style) const {
    // In units of the font's size: room for an even spread of nodes, each as wide as its name.
    double names = 0;
    for (const NodeLabel& label : placement.labels) {
        names += label.width / placement.count();
    }
    const double spacing = placement.layout == NetworkLayout::Scalp ? 4.6 : 6 + 1.5 * names;
    return std::max(Figure::leastWidth(style), spacing * std::sqrt(placement.count()) * style.smallestFont);
}

NumberTable NetworkDrawing::numbers() const {
    NumberTable table{.columns = {"from", "to", "drawn_as"}};
    const auto name = [this](int node) { return placement.labels[node].lines.join(' ').toStdString(); };
    for (const DrawnEdge& drawn : edges) {
        table.rows.push_back({name(drawn.edge.from), name(drawn.edge.to), isLink(drawn.kind) ? "line" : "arrow"});
    }
    return table;
}

std::vector<Arc> NetworkDrawing::routes(const Scene& scene, KnownCurves& known) const {
    std::vector<Connection> connections;
    connections.reserve(edges.size());
    for (const DrawnEdge& drawn : edges) {
        connections.push_back({drawn.edge, drawn.kind != EdgeKind::Undirected});
    }
    return routeEdges(scene, connections, known);
}

bool NetworkDrawing::hurried(const FigureStyle& style) const {
    return style.onScreen && edges.size() > mostWideEdges;
}

void NetworkDrawing::paintLinks(QPainter& painter, const Scene& scene, std::span<const Arc> routes,
                                const FigureStyle& style, const Emphasis& emphasis) const {
    if (placement.brain) {
        paintBrain(painter, scene, placement.layout, style);
    } else if (placement.layout == NetworkLayout::Scalp) {
        paintScalp(painter, scene, style, hurried(style));
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(haloColour(style));
    for (const int node : haloed) {
        const double width = 0.3 * scene.fontSize;
        const double radius = scene.nodes[node].radius + width;
        painter.drawRoundedRect(scene.nodes[node].box().adjusted(-width, -width, width, width), radius, radius);
    }
    if (!hurried(style)) {
        paintShapes(painter, scene, style, emphasis);
    }
    paintEdges(painter, scene, routes, style, emphasis);
}

void NetworkDrawing::paintEdges(QPainter& painter, const Scene& scene, std::span<const Arc> routes,
                                const FigureStyle& style, const Emphasis& emphasis) const {
    std::vector<std::size_t> onTop;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        if (isEmphasised(edges[i], emphasis)) {
            onTop.push_back(i);
        }
    }
    const bool fading = emphasis.node >= 0 || !onTop.empty();

    std::vector<ArrowLook> looks(edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
        looks[i] = edgeLook(edges[i], paperColours, scene.headLength, style, colours);
        looks[i].colour = blend(looks[i].colour, style.paper, fading ? 0.75 : 0);
        looks[i].width = hurried(style) ? 0 : looks[i].width;
        const std::vector<Arc> stretches =
            hurried(style) ? std::vector{routes[i]} : clearStretches(scene, edges[i].edge, routes[i]);
        if (stretches.size() > 1) {
            // A faint line carries it across the nodes in its way, or it would seem to end at them.
            paintShaft(painter, routes[i],
                       {blend(looks[i].colour, style.paper, 0.55), std::min(looks[i].width, style.hairline()),
                        ArrowHead::None});
        }
        for (const Arc& stretch : stretches) {
            ArrowLook look = looks[i];
            look.head = length(stretch.end - routes[i].end) < 1e-6 ? look.head : ArrowHead::None;
            paintShaft(painter, stretch, look);
        }
    }
    for (std::size_t i = 0; i < edges.size() && !hurried(style); ++i) {
        paintHalo(painter, routes[i], looks[i], style.paper);
    }
    for (std::size_t i = 0; i < edges.size(); ++i) {
        paintHead(painter, routes[i], looks[i], style.paper);
    }
    for (const std::size_t i : onTop) {
        DrawnEdge heavy = edges[i];
        heavy.heavy = true;
        ArrowLook look = edgeLook(heavy, paperColours, scene.headLength, style, colours);
        if (edges[i].kind == EdgeKind::Arrow && !edges[i].explained) {
            look.colour = style.colour(edges[i].edge.from == emphasis.node ? 1 : 0);
        }
        paintArrow(painter, routes[i], look, style.paper);
    }
}

std::vector<char> NetworkDrawing::fadedNodes(const Emphasis& emphasis) const {
    const int centre = emphasis.node >= 0 ? emphasis.node : focus;
    std::vector<char> faded(placement.count(), static_cast<char>(centre >= 0));
    for (const DrawnEdge& drawn : edges) {
        if (drawn.edge.from == centre || drawn.edge.to == centre) {
            faded[drawn.edge.from] = faded[drawn.edge.to] = 0;
        }
    }
    if (centre >= 0) {
        faded[centre] = 0;
    }
    return faded;
}

void NetworkDrawing::paintShapes(QPainter& painter, const Scene& scene, const FigureStyle& style,
                                 const Emphasis& emphasis) const {
    const std::vector<char> faded = fadedNodes(emphasis);
    const double hairline = hurried(style) ? 0 : style.hairline();
    for (int i = 0; i < placement.count(); ++i) {
        if (std::ranges::count(hidden, i) > 0) {
            continue;
        }
        const NodeShape& node = scene.nodes[i];
        const int fill = fills.empty() ? -1 : fills[i];
        const auto shade = [&](const QColor& colour) { return blend(colour, style.paper, faded[i] != 0 ? 0.5 : 0); };
        const bool ringed = i == focus || i == emphasis.node;
        painter.setPen(ringed ? QPen(style.ink(), 2.5 * style.hairline())
                              : QPen(shade(nodeOutline(fill, style)), hairline));
        const QColor plain = placement.brain && fill < 0 ? style.paper : nodeFill(fill, style);
        painter.setBrush(shade(tints.empty() ? plain : nodeTint(tints[i], style)));
        if (node.core.isNull()) {
            painter.drawEllipse(node.box());
        } else {
            painter.drawRoundedRect(node.box(), node.radius, node.radius);
        }
    }
}

void NetworkDrawing::paintNodes(QPainter& painter, const Scene& scene, const FigureStyle& style,
                                const Emphasis& emphasis) const {
    if (hurried(style)) {
        paintShapes(painter, scene, style, emphasis);
    }
    const std::vector<char> faded = fadedNodes(emphasis);
    for (int i = 0; i < placement.count(); ++i) {
        if (std::ranges::count(hidden, i) > 0) {
            continue;
        }
        const NodeShape& node = scene.nodes[i];
        const QColor ink = blend(style.ink(), style.paper, faded[i] != 0 ? 0.5 : 0);
        if (scene.labelsOutside) {
            paintLabelOutside(painter, placement.labels[i], node, scene, ink);
        } else {
            paintLabelInside(painter, placement.labels[i], node.centre, scene.fontSize, ink);
        }
    }
}

} // namespace flingbn
