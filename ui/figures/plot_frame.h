#pragma once

#include "ui/figures/plot.h"

#include <QRectF>
#include <QStringList>

namespace flingbn {

/// The labels along one axis, chosen so that none overlap.
struct AxisTicks {
    std::vector<double> values;
    QStringList texts;
    double fontSize = 0;
    bool across = true; ///< The text runs at right angles to the axis, as it always does beside a vertical one.
    int tiers = 1;      ///< Crowded names alternate between two distances from the axis.
    double tierDepth = 0;

    double depth() const { return tiers * tierDepth; }
};

/// `axis` must have a range. Names are shortened to `room`, measured away from the axis.
AxisTicks chooseTicks(const PlotAxis& axis, double length, double room, bool horizontal, const FigureStyle& style);

/// A range that can be drawn: finite, and with ends that differ.
std::pair<double, double> drawableRange(double least, double most);

/// A value of an axis for a table: its name if it has one.
NumberCell axisCell(const PlotAxis& axis, double value);

/// The title, axes and labels around a plot, and the mapping from values to the page.
class PlotFrame {
public:
    /// Both axes must have a range, which may fall. `shape`, unless 0, fixes the inner box's height over its width.
    PlotFrame(const QRectF& area, const std::string& title, PlotAxis x, PlotAxis y, const FigureStyle& style,
              double shape = 0);

    const QRectF& inner() const { return inner_; }
    double toX(double value) const;
    double toY(double value) const;
    QPointF toPage(double x, double y) const { return {toX(x), toY(y)}; }
    /// Draws the left and lower axes, or with `boxed` all four sides.
    void paint(QPainter& painter, bool boxed = false) const;

private:
    void fitInner();
    void paintHorizontalTicks(QPainter& painter) const;
    void paintVerticalTicks(QPainter& painter) const;

    QRectF area_;
    QRectF inner_;
    QString title_;
    PlotAxis x_;
    PlotAxis y_;
    FigureStyle style_;
    AxisTicks xTicks_;
    AxisTicks yTicks_;
    QStringList xLabel_;
    QStringList yLabel_;
};

} // namespace flingbn
