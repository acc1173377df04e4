#pragma once

#include "ui/figures/figure.h"

#include <QPixmap>
#include <QWidget>
#include <functional>

class QMenu;
class QToolButton;

namespace flingbn {

/// The style of figures shown in a widget, from its palette and font.
FigureStyle screenStyle(const QWidget& widget);

/// Figures are painted in points, at this many logical pixels to a point.
constexpr double pixelsPerPoint = 4.0 / 3;

/// Shows any Figure, in the window's light or dark colours. A button in its corner and its context menu (also on the
/// Menu key) export the figure or its numbers, or copy it.
class FigureWidget : public QWidget {
    Q_OBJECT

public:
    /// `name`, such as "Variance explained", is the accessible name and suggests the exported file's name.
    explicit FigureWidget(const QString& name, QWidget* parent = nullptr);

    /// With no figure, the placeholder text is shown.
    void setFigure(FigurePointer figure);
    FigurePointer figure() const { return figure_; }
    void setPlaceholder(const QString& text);
    /// Opens the export dialog, if there is a figure.
    void exportFigure();

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override;

    Pointed partAt(const QPointF& point) const;
    /// What a click on a named part does, for its tooltip. Without one, the tooltip has only the name.
    void setHint(std::function<QString(const Pointed&)> hint) { hint_ = std::move(hint); }

signals:
    void partClicked(const flingbn::Pointed& part);

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

    /// Where the figure goes, in points.
    QRectF figureArea() const;
    /// Paints the figure in points. The picture is kept until redraw() or a change of size or colours.
    virtual void paintFigure(QPainter& painter);
    void redraw();

private:
    void updateButton();
    void followPointer(const QMouseEvent& event);

    FigurePointer figure_;
    std::function<QString(const Pointed&)> hint_;
    bool naming_ = false;
    QString placeholder_;
    QPixmap picture_;
    bool stale_ = true;
    QToolButton* button_;
    QMenu* menu_;
};

} // namespace flingbn
