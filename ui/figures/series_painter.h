#pragma once

#include "ui/figures/legend.h"
#include "ui/figures/plot_frame.h"

#include <QPolygonF>

// The marks of a plot. Whatever lies outside the frame is cut off by arithmetic, because SVG files lose clipping.
namespace flingbn {

void paintBand(QPainter& painter, const PlotFrame& frame, const PlotSeries& series, const FigureStyle& style);
void paintSeries(QPainter& painter, const PlotFrame& frame, const PlotSeries& series, const FigureStyle& style);

/// Draws the parts of a line that lie within a box.
void paintClipped(QPainter& painter, const std::vector<QPointF>& line, const QRectF& box);

LegendEntry seriesEntry(const PlotSeries& series, const FigureStyle& style);
QColor bandColour(int colour, const FigureStyle& style);
QColor shadeColour(const FigureStyle& style);

/// The distance between neighbouring bars, in the units of the horizontal axis.
double barSpacing(const PlotSeries& series);

/// Qt takes minutes to turn a long, jagged, wide line into pixels at once, and no time to do so in pieces.
void paintLongLine(QPainter& painter, const QPolygonF& line);

} // namespace flingbn
