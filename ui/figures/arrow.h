#pragma once

#include <QColor>
#include <QPointF>
#include <cmath>

class QPainter;

namespace flingbn {

/// A quadratic curve.
struct Arc {
    QPointF start;
    QPointF control;
    QPointF end;

    QPointF at(double t) const { return (1 - t) * (1 - t) * start + 2 * t * (1 - t) * control + t * t * end; }
    /// The stretch from one value of t to another.
    Arc part(double from, double to) const;
    double distanceTo(QPointF point) const;
};

enum class ArrowHead { None, Filled, Hollow, Open };

struct ArrowLook {
    QColor colour;
    double width = 1; ///< 0 for a line of one pixel, which paints several times faster.
    ArrowHead head = ArrowHead::Filled;
    double headLength = 4;
    bool dashed = false;
};

/// The head's tip is at the arc's end. A hollow head is filled with `paper`.
void paintArrow(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper);

/// The same in steps, for many arrows: every shaft, then every halo, then every head. A halo is a margin of paper that
/// keeps a head clear of the lines that pass it.
void paintShaft(QPainter& painter, const Arc& arc, const ArrowLook& look);
void paintHalo(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper);
void paintHead(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper);

inline double length(QPointF vector) {
    return std::sqrt(QPointF::dotProduct(vector, vector));
}

} // namespace flingbn
