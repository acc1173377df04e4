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

double headLengthOn(const Arc& arc, const ArrowLook& look) {
    return look.head == ArrowHead::None ? 0 : std::min(look.headLength, 0.85 * length(arc.end - arc.start));
}

// The tip, then the two barbs.
using Triangle = std::array<QPointF, 3>;

Triangle headOn(const Arc& arc, const ArrowLook& look) {
    const QPointF base = arc.at(backFromEnd(arc, headLengthOn(arc, look)));
    const QPointF side = 0.37 * QPointF(base.y() - arc.end.y(), arc.end.x() - base.x());
    return {arc.end, base + side, base - side};
}

void fill(QPainter& painter, const Triangle& corners, const QColor& colour) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawConvexPolygon(corners.data(), corners.size());
}

} // namespace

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

void paintShaft(QPainter& painter, const Arc& arc, const ArrowLook& look) {
    const double head = headLengthOn(arc, look);
    const Arc shaft =
        look.width > 0 && head > 0 && look.head != ArrowHead::Open ? arc.part(0, backFromEnd(arc, 0.9 * head)) : arc;
    QPen pen(look.colour, look.width, Qt::SolidLine, Qt::FlatCap);
    if (look.dashed) {
        pen.setDashPattern({3.5, 2});
    }
    if (look.width == 0) { // Qt cuts a curve into far more pieces than a thin line needs.
        constexpr int mostPieces = 12;
        const int pieces =
            std::min(mostPieces, 1 + static_cast<int>(1.2 * std::sqrt(length(arc.start + arc.end - 2 * arc.control))));
        std::array<QPointF, mostPieces + 1> points;
        for (int i = 0; i <= pieces; ++i) {
            points[i] = arc.at(1.0 * i / pieces);
        }
        painter.setPen(pen);
        painter.drawPolyline(points.data(), pieces + 1);
        return;
    }
    QPainterPath path(shaft.start);
    path.quadTo(shaft.control, shaft.end);
    painter.strokePath(path, pen);
}

void paintHalo(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper) {
    if (headLengthOn(arc, look) > 0 && look.head != ArrowHead::Open) {
        // The base stays where it is, or the halo would part the head from its own shaft.
        Triangle halo = headOn(arc, look);
        const QPointF base = (halo[1] + halo[2]) / 2;
        std::ranges::transform(halo, halo.begin(), [&](QPointF corner) { return base + 1.4 * (corner - base); });
        const QPointF inset = 0.03 * (arc.end - base);
        fill(painter, {arc.end, halo[1] + inset, halo[2] + inset}, paper);
    }
}

void paintHead(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper) {
    if (headLengthOn(arc, look) <= 0) {
        return;
    }
    Triangle head = headOn(arc, look);
    if (look.head == ArrowHead::Open) {
        const QPointF wider = 0.2 * (head[1] - head[2]);
        const Triangle barbs = {head[1] + wider, head[0], head[2] - wider};
        painter.setPen(QPen(look.colour, look.width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(barbs.data(), barbs.size());
        return;
    }
    fill(painter, head, look.colour);
    if (look.head == ArrowHead::Hollow) {
        const QPointF incentre = 0.26 * head[0] + 0.37 * (head[1] + head[2]);
        std::ranges::transform(head, head.begin(),
                               [&](QPointF corner) { return incentre + 0.52 * (corner - incentre); });
        fill(painter, head, paper);
    }
}

void paintArrow(QPainter& painter, const Arc& arc, const ArrowLook& look, const QColor& paper) {
    paintShaft(painter, arc, look);
    paintHead(painter, arc, look, paper);
}

} // namespace flingbn
