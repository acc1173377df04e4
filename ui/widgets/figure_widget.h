#pragma once

#include "ui/figures/figure.h"

#include <QPixmap>
#include <QWidget>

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

    FigurePointer figure_;
    QString placeholder_;
    QPixmap picture_;
    bool stale_ = true;
    QToolButton* button_;
    QMenu* menu_;
};

} // namespace flingbn
