#pragma once

#include "ui/figures/legend.h"
#include "ui/figures/plot_frame.h"

namespace flingbn {

/// What heatMapFigure() makes, for those who also need to know where the cells are.
class HeatMapFigure : public Figure {
public:
    explicit HeatMapFigure(HeatMap map);

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override;
    double heightFor(double width, const FigureStyle& style) const override;
    NumberTable numbers() const override;

    /// The box that the cells fill when painted in `area`.
    QRectF cellBox(const QRectF& area, const FigureStyle& style) const { return frameIn(area, style).inner(); }

private:
    Legend legend(const FigureStyle& style) const;
    PlotFrame frameIn(const QRectF& area, const FigureStyle& style) const;
    AxisTicks scaleTicks(double length, const FigureStyle& style) const;
    QColor colourOf(double value, const FigureStyle& style) const;
    QRectF cellRect(const QRectF& box, int row, int column) const;
    void paintCells(QPainter& painter, const QRectF& box, const FigureStyle& style) const;
    void paintScale(QPainter& painter, const QRectF& box, const FigureStyle& style) const;

    HeatMap map_; ///< With every range set, the axes' to the outer edges of the cells.
};

} // namespace flingbn
