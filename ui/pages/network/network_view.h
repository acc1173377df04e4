#pragma once

#include "ui/figures/network/network_figure.h"
#include "ui/widgets/figure_widget.h"

namespace flingbn {

/// A network to explore. The wheel zooms, dragging pans or moves a node, and a click chooses a node or an edge.
/// From the keyboard: + and - zoom, 0 shows everything, the arrows pan, Page Up and Page Down choose a node, Shift
/// with an arrow moves it, and Escape chooses nothing.
class NetworkView : public FigureWidget {
    Q_OBJECT
public:
    explicit NetworkView(QWidget* parent = nullptr);

    void setNetwork(std::shared_ptr<const NetworkFigure> network);
    const std::shared_ptr<const NetworkFigure>& network() const { return network_; }
    void setEmphasis(const Emphasis& emphasis);
    const Emphasis& emphasis() const { return emphasis_; }

    void zoomBy(double factor);
    void showWhole();
    /// Pans to a node if it is out of sight.
    void reveal(int node);

    /// In the widget's pixels. An edge's place is the middle of its curve or of its cell.
    QPointF nodePlace(int node);
    std::optional<QPointF> edgePlace(Edge edge);

signals:
    void nodeChosen(int node);
    void edgeChosen(flingbn::Edge edge);
    void nothingChosen();
    void nodeMoved(int node, QPointF point);

protected:
    void paintFigure(QPainter& painter) override;
    bool event(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Where everything is, in points.
    struct Arrangement {
        QRectF area; ///< Above the legend.
        Scene scene;
        std::vector<Arc> routes;
        QRectF matrixArea;
        QRectF cells;
    };

    /// What lasts while the threshold moves, as long as the nodes stand still.
    struct Lasting {
        Scene scene;
        KnownCurves curves;
        QImage nodes;           ///< Without emphasis, for dense networks; null until needed.
        std::vector<int> fills; ///< In that picture.
    };

    struct Press {
        QPointF at;
        int node = -1;
        QPointF grip; ///< From the pointer to the node's centre, or to the camera's shift.
        bool dragging = false;
    };

    const Arrangement& arrangement();
    void paintNodes(QPainter& painter, const FigureStyle& style, const Emphasis& emphasis);
    void moveCamera(double zoom, QPointF shift);
    void zoomAbout(QPointF point, double factor);
    int nodeAt(QPointF point);
    std::optional<Edge> edgeAt(QPointF point);
    QString describe(QPointF point);
    void hover(int node);

    std::shared_ptr<const NetworkFigure> network_;
    std::optional<Arrangement> arrangement_;
    Lasting lasting_;
    Camera camera_;
    Emphasis emphasis_;
    int hovered_ = -1;
    std::optional<Press> press_;
};

} // namespace flingbn
