#include "ui/figures/arrow.h"

#include <QPainter>
#include <QPainterPath>
#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

// The value of t at which the arc is `distance` from its end.
double backFromEnd(const Arc& arc, double distance) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < 12; ++step) {
        const double middle = (low + high) / 2;
        (length(arc.at(middle) - arc.end) > distance ? low : high) = middle;
    }
    return low;
}

void paintShaft(QPainter& painter, const Arc& arc, const ArrowLook& look) {
    QPen pen(look.colour, look.width, Qt::SolidLine, Qt::FlatCap);
    if (look.dashed) {
        pen.setDashPattern({3.5, 2});
    }
    QPainterPath path(arc.start);
    path.quadTo(arc.control, arc.end);
    painter.strokePath(path, pen);
}

} // namespace

double length(QPointF vector) {
    return std::sqrt(QPointF::dotProduct(vector, vector));
}

Arc Arc::part(double from, double to) const {
    const QPointF middle = (1 - from) * (1 - to) * start + (from + to - 2 * from * to) * control + from * to * end;
    return {at(from), middle, at(to)};
}

double Arc::distanceTo(QPointF point) const {
    constexpr int pieces = 16;
    double least = length(point - start);
    for (int i = 0; i < pieces; ++i) {
        const QPointF from = at(static_cast<double>(i) / pieces);
        const QPointF step = at((i + 1.0) / pieces) - from;
        const double share = QPointF::dotProduct(point - from, step) / std::max(QPointF::dotProduct(step, step), 1e-12);
        least = std::min(least, length(from + std::clamp(share, 0.0, 1.0) * step - point));
    }
    return least;
}

void paintArrow(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper) {
    const double span = length(arc.end - arc.start);
    if (span < 1e-6) {
        return;
    }
    if (look.head == ArrowHead::None) {
        paintShaft(painter, arc, look);
        return;
    }
    const double headLength = std::min(look.headLength, 0.85 * span);
    const QPointF base = arc.at(backFromEnd(arc, headLength));
    paintShaft(painter, arc.part(0, backFromEnd(arc, 0.9 * headLength)), look);

    const QPointF axis = arc.end - base;
    const QPointF side = QPointF(-axis.y(), axis.x()) * 0.37;
    const std::array<QPointF, 3> head = {arc.end, base + side, base - side};
    painter.setPen(Qt::NoPen);
    painter.setBrush(look.colour);
    painter.drawConvexPolygon(head.data(), head.size());
    if (look.head == ArrowHead::Hollow) {
        const QPointF incentre = base + 0.26 * axis;
        std::array<QPointF, 3> hole;
        std::ranges::transform(head, hole.begin(),
                               [&](QPointF corner) { return incentre + 0.52 * (corner - incentre); });
        painter.setBrush(paper);
        painter.drawConvexPolygon(hole.data(), hole.size());
    }
}

} // namespace flingbn
