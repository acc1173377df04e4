#include "ui/pages/network/network_view.h"

#include "core/data/variable_names.h"
#include "ui/figures/effect_figures.h"
#include "ui/parts/results/result_page.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QPainter>
#include <QToolTip>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double mostZoom = 12;
constexpr double reach = 4; // How near to an edge a click must be, in points.

QPointF arrowDirection(int key) {
    return {(key == Qt::Key_Right ? 1.0 : 0.0) - (key == Qt::Key_Left ? 1.0 : 0.0),
            (key == Qt::Key_Down ? 1.0 : 0.0) - (key == Qt::Key_Up ? 1.0 : 0.0)};
}

QRectF cellOf(const QRectF& cells, int count, Edge edge) {
    const QSizeF size = cells.size() / count;
    return {cells.topLeft() + QPointF(edge.to * size.width(), edge.from * size.height()), size};
}

} // namespace

NetworkView::NetworkView(QWidget* parent) : FigureWidget(tr("Network"), parent) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAccessibleDescription(tr("Plus and minus zoom, and the arrows pan. Page Up and Page Down choose a variable, and "
                                "Shift with an arrow moves it. The table of edges lists the same network."));
}

void NetworkView::setNetwork(std::shared_ptr<const NetworkFigure> network) {
    const bool sameNodes = network && network_ && network->result().variables == network_->result().variables &&
                           network->drawing().placement.layout == network_->drawing().placement.layout;
    if (!sameNodes) {
        lasting_ = {};
        camera_ = {};
        emphasis_ = {};
        hovered_ = -1;
        press_.reset();
    }
    network_ = std::move(network);
    arrangement_.reset();
    setFigure(network_);
}

void NetworkView::setEmphasis(const Emphasis& emphasis) {
    if (std::exchange(emphasis_, emphasis) != emphasis) {
        redraw();
    }
}

const NetworkView::Arrangement& NetworkView::arrangement() {
    if (arrangement_) {
        return *arrangement_;
    }
    const FigureStyle style = screenStyle(*this);
    Arrangement& made = arrangement_.emplace();
    made.area = figureArea().adjusted(0, 0, 0, -legendHeight(network_->legend(style), figureArea().width(), style));
    if (const HeatMapFigure* const matrix = network_->matrix()) {
        made.matrixArea.setSize(made.area.size() * camera_.zoom);
        made.matrixArea.moveCenter(made.area.center() + camera_.shift);
        made.cells = matrix->cellBox(made.matrixArea, style);
    } else {
        const NetworkDrawing& drawing = network_->drawing();
        FigureStyle larger = style; // Names are what is read here, so they grow where there is room.
        larger.fontSize *= 1.2;
        made.scene = composeScene(drawing.placement, drawing.weights, made.area, larger, camera_);
        if (made.scene != lasting_.scene) {
            lasting_ = {made.scene};
        }
        made.routes = drawing.routes(made.scene, lasting_.curves);
    }
    return made;
}

void NetworkView::paintFigure(QPainter& painter) {
    const FigureStyle style = screenStyle(*this);
    const Arrangement& where = arrangement();
    if (const HeatMapFigure* const matrix = network_->matrix()) {
        matrix->paint(painter, where.matrixArea, style);
        painter.setPen(QPen(style.colour(1), 1.5));
        painter.setBrush(Qt::NoBrush);
        const int count = network_->result().variableCount();
        for (const Edge edge : emphasis_.edges) {
            painter.drawRect(cellOf(where.cells, count, edge));
        }
        if (const int node = emphasis_.node; node >= 0) {
            painter.drawRect(cellOf(where.cells, count, {node, 0}) | cellOf(where.cells, count, {node, count - 1}));
            painter.drawRect(cellOf(where.cells, count, {0, node}) | cellOf(where.cells, count, {count - 1, node}));
        }
    } else {
        const Emphasis emphasis = hovered_ >= 0 ? Emphasis{hovered_} : emphasis_;
        network_->drawing().paintLinks(painter, where.scene, where.routes, style, emphasis);
        paintNodes(painter, style, emphasis);
    }
    painter.fillRect(QRectF(0, where.area.bottom(), width(), height()), style.paper);
    paintLegend(painter, figureArea(), network_->legend(style), style);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(theme::accent(), 1));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(QRectF(QPointF(), QSizeF(size()) / pixelsPerPoint).adjusted(1, 1, -1, -1), 3, 3);
    }
}

void NetworkView::paintNodes(QPainter& painter, const FigureStyle& style, const Emphasis& emphasis) {
    const NetworkDrawing& drawing = network_->drawing();
    if (!drawing.hurried(style) || emphasis.node >= 0 || drawing.focus >= 0) {
        drawing.paintNodes(painter, lasting_.scene, style, emphasis);
        return;
    }
    const QSize pixels = (QSizeF(size()) * devicePixelRatioF()).toSize();
    if (lasting_.nodes.size() != pixels || lasting_.fills != drawing.fills) {
        lasting_.fills = drawing.fills;
        lasting_.nodes = QImage(pixels, QImage::Format_ARGB32_Premultiplied);
        lasting_.nodes.setDevicePixelRatio(devicePixelRatioF());
        lasting_.nodes.fill(Qt::transparent);
        QPainter onPicture(&lasting_.nodes);
        onPicture.setRenderHints(painter.renderHints());
        onPicture.setTransform(painter.transform());
        drawing.paintNodes(onPicture, lasting_.scene, style);
    }
    painter.save();
    painter.resetTransform();
    painter.drawImage(0, 0, lasting_.nodes);
    painter.restore();
}

void NetworkView::moveCamera(double zoom, QPointF shift) {
    // However far it is panned, part of the network stays in sight.
    const QSizeF limit = figureArea().size() * (zoom / 2 - 0.1);
    camera_ = {
        zoom,
        {std::clamp(shift.x(), -limit.width(), limit.width()), std::clamp(shift.y(), -limit.height(), limit.height())}};
    arrangement_.reset();
    redraw();
}

void NetworkView::zoomAbout(QPointF point, double factor) {
    const double zoom = std::clamp(camera_.zoom * factor, 1.0, mostZoom);
    const QPointF fixed = point - arrangement().area.center();
    moveCamera(zoom, zoom == 1 ? QPointF() : fixed + (camera_.shift - fixed) * (zoom / camera_.zoom));
}

void NetworkView::zoomBy(double factor) {
    if (network_) {
        zoomAbout(arrangement().area.center(), factor);
    }
}

void NetworkView::showWhole() {
    moveCamera(1, {});
}

void NetworkView::reveal(int node) {
    const QPointF place = nodePlace(node) / pixelsPerPoint;
    if (!arrangement().area.contains(place)) {
        moveCamera(camera_.zoom, camera_.shift + arrangement().area.center() - place);
    }
}

QPointF NetworkView::nodePlace(int node) {
    return network_->matrix() != nullptr ? *edgePlace({node, node})
                                         : arrangement().scene.nodes[node].centre * pixelsPerPoint;
}

std::optional<QPointF> NetworkView::edgePlace(Edge edge) {
    if (network_->matrix() != nullptr) {
        return cellOf(arrangement().cells, network_->result().variableCount(), edge).center() * pixelsPerPoint;
    }
    const std::vector<DrawnEdge>& edges = network_->drawing().edges;
    const auto found = std::ranges::find(edges, edge, &DrawnEdge::edge);
    if (found == edges.end()) {
        return std::nullopt;
    }
    return arrangement().routes[found - edges.begin()].at(0.5) * pixelsPerPoint;
}

int NetworkView::nodeAt(QPointF point) {
    const std::vector<NodeShape>& nodes = arrangement().scene.nodes;
    const auto nearest =
        std::ranges::min_element(nodes, {}, [point](const NodeShape& node) { return node.distanceTo(point); });
    return nearest != nodes.end() && nearest->distanceTo(point) < 1.5 ? static_cast<int>(nearest - nodes.begin()) : -1;
}

std::optional<Edge> NetworkView::edgeAt(QPointF point) {
    const Arrangement& where = arrangement();
    if (network_->matrix() != nullptr) {
        const int count = network_->result().variableCount();
        const QPointF inside = (point - where.cells.topLeft()) * count / where.cells.width();
        const Edge edge{std::min(static_cast<int>(inside.y()), count - 1),
                        std::min(static_cast<int>(inside.x()), count - 1)};
        return where.cells.contains(point) && edge.from != edge.to ? std::optional(edge) : std::nullopt;
    }
    const auto nearest =
        std::ranges::min_element(where.routes, {}, [point](const Arc& arc) { return arc.distanceTo(point); });
    if (nearest == where.routes.end() || nearest->distanceTo(point) > reach) {
        return std::nullopt;
    }
    return network_->drawing().edges[nearest - where.routes.begin()].edge;
}

QString NetworkView::describe(QPointF point) {
    const NetworkResult& result = network_->result();
    if (const int node = nodeAt(point); node >= 0) {
        const std::vector<std::string> names = shownNames(result.variables);
        QStringList causes;
        QStringList effects;
        for (const Edge edge : network_->graph().whole.arrows) {
            if (edge.to == node || edge.from == node) {
                (edge.to == node ? causes : effects) << qs(names[edge.to == node ? edge.from : edge.to]);
            }
        }
        const auto listed = [](const QStringList& some) { return some.isEmpty() ? tr("none") : some.join(", "); };
        return tr("%1\nCauses (blue): %2\nEffects (orange): %3").arg(qs(names[node]), listed(causes), listed(effects));
    }
    if (const std::optional<Edge> edge = edgeAt(point)) {
        const auto line = [&](Edge way) {
            return qs(edgeName(result.variables, way)) + ": " +
                   localNumber(result.edges.probability(way.from, way.to), 2);
        };
        return line(*edge) + '\n' + line({edge->to, edge->from});
    }
    return {};
}

void NetworkView::hover(int node) {
    if (std::exchange(hovered_, node) != node) {
        node >= 0 ? setCursor(Qt::OpenHandCursor) : unsetCursor();
        redraw();
    }
}

bool NetworkView::event(QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::Resize || type == QEvent::FontChange) {
        arrangement_.reset();
    } else if (type == QEvent::PaletteChange) {
        lasting_.nodes = {};
    } else if (type == QEvent::FocusIn || type == QEvent::FocusOut) {
        redraw();
    } else if (type == QEvent::Leave) {
        hover(-1);
    } else if (type == QEvent::ToolTip && network_) {
        const auto* help = static_cast<QHelpEvent*>(event);
        QToolTip::showText(help->globalPos(), plainToolTip(describe(QPointF(help->pos()) / pixelsPerPoint)), this);
        return true;
    }
    return FigureWidget::event(event);
}

void NetworkView::wheelEvent(QWheelEvent* event) {
    if (network_) {
        zoomAbout(event->position() / pixelsPerPoint, std::pow(1.2, event->angleDelta().y() / 120.0));
    }
}

void NetworkView::mousePressEvent(QMouseEvent* event) {
    if (network_ && event->button() == Qt::LeftButton) {
        const QPointF at = event->position() / pixelsPerPoint;
        const int node = nodeAt(at);
        press_ = {at, node, (node >= 0 ? arrangement().scene.nodes[node].centre : camera_.shift) - at};
    }
}

void NetworkView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF at = event->position() / pixelsPerPoint;
    if (!press_) {
        hover(network_ ? nodeAt(at) : -1);
        return;
    }
    press_->dragging = press_->dragging || length(at - press_->at) > 3;
    if (press_->dragging && press_->node >= 0) {
        setNetwork(network_->withNodeAt(press_->node, arrangement().scene.toPage.inverted().map(at + press_->grip)));
    } else if (press_->dragging) {
        moveCamera(camera_.zoom, at + press_->grip);
    }
}

void NetworkView::mouseReleaseEvent(QMouseEvent* event) {
    if (!press_ || event->button() != Qt::LeftButton) {
        return;
    }
    const Press press = *std::exchange(press_, std::nullopt);
    if (press.dragging) {
        if (press.node >= 0) {
            emit nodeMoved(press.node, network_->drawing().placement.points[press.node]);
        }
    } else if (press.node >= 0) {
        emit nodeChosen(press.node);
    } else if (const std::optional<Edge> edge = edgeAt(press.at)) {
        emit edgeChosen(*edge);
    } else {
        emit nothingChosen();
    }
}

void NetworkView::keyPressEvent(QKeyEvent* event) {
    if (!network_) {
        return;
    }
    const int key = event->key();
    const Placement& placement = network_->drawing().placement;
    const int node = emphasis_.node >= 0 ? emphasis_.node : network_->graph().narrowedTo;
    if (const QPointF direction = arrowDirection(key); !direction.isNull()) {
        if (!event->modifiers().testFlag(Qt::ShiftModifier)) {
            moveCamera(camera_.zoom, camera_.shift - 30 * direction);
        } else if (node >= 0 && network_->matrix() == nullptr) {
            emit nodeMoved(node, placement.within(placement.points[node] + 0.03 / camera_.zoom * direction));
        }
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        zoomBy(key == Qt::Key_Minus ? 1 / 1.4 : 1.4);
    } else if (key == Qt::Key_0) {
        showWhole();
    } else if (key == Qt::Key_PageDown || key == Qt::Key_PageUp) {
        emit nodeChosen((key == Qt::Key_PageDown ? node + 1 : std::max(node, 0) + placement.count() - 1) %
                        placement.count());
    } else if (key == Qt::Key_Escape) {
        emit nothingChosen();
    } else {
        FigureWidget::keyPressEvent(event);
    }
}

} // namespace flingbn
