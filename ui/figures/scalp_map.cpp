#include "ui/figures/scalp_map.h"

#include "core/numeric/spherical_splines.h"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

constexpr int side = 40;

} // namespace

ScalpMap::ScalpMap(const std::vector<Variable>& channels) {
    std::vector<Position> places;
    double widest = 0.4 * std::numbers::pi; // the ring through Fpz, T7 and Oz
    for (int c = 0; c < std::ssize(channels); ++c) {
        if (const std::optional<Position>& at = channels[c].position) {
            const double polar = std::atan2(std::hypot(at->x, at->y), at->z);
            const double azimuth = std::atan2(at->y, at->x);
            rows_.push_back(c);
            places.push_back(*at);
            points_.emplace_back(polar * std::cos(azimuth), -polar * std::sin(azimuth));
            widest = std::max(widest, polar);
        }
    }
    widest *= 1.06;
    std::ranges::for_each(points_, [=](QPointF& point) { point /= widest; });
    std::vector<Position> pixels;
    for (int pixel = 0; pixel < side * side && !empty(); ++pixel) {
        const auto [row, column] = std::div(pixel, side);
        const double x = (2.0 * column + 1) / side - 1;
        const double y = 1 - (2.0 * row + 1) / side;
        const double polar = widest * std::min(1.0, std::hypot(x, y));
        const double outwards = std::sin(polar) / std::hypot(x, y);
        pixels.push_back({x * outwards, y * outwards, std::cos(polar)});
    }
    toPixels_ = empty() ? Matrix() : splineInterpolation(places, pixels);
}

void ScalpMap::paint(QPainter& painter, const QRectF& area, std::span<const double> values,
                     const std::function<QColor(double)>& colourOf, const FigureStyle& style) const {
    std::vector<double> placed(rows_.size());
    std::ranges::transform(rows_, placed.begin(), [&](int row) { return values[row]; });
    const Vector smooth = toPixels_ * placed;
    QImage coarse(side, side, QImage::Format_RGB32);
    for (int pixel = 0; pixel < std::ssize(smooth); ++pixel) {
        coarse.setPixelColor(pixel % side, pixel / side, colourOf(smooth[pixel]));
    }
    const double radius = std::min(area.width(), area.height()) / 2.24;
    const int fine = std::clamp(static_cast<int>(radius * (style.onScreen ? 4 : 12)), side, 900);
    QImage disc(fine, fine, QImage::Format_RGB32);
    disc.fill(style.paper);
    {
        QPainter onDisc(&disc);
        onDisc.setRenderHint(QPainter::Antialiasing);
        onDisc.setPen(Qt::NoPen);
        onDisc.setBrush(coarse.scaled(fine, fine, Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
        onDisc.drawEllipse(disc.rect());
    }
    const QPointF centre = area.center();
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), disc);
    paintHeadOutline(painter, centre, radius, style);
    painter.setPen(Qt::NoPen);
    painter.setBrush(style.tone(0.75));
    for (const QPointF& point : points_) {
        painter.drawEllipse(centre + radius * point, radius / 70, radius / 70);
    }
}

void paintHeadOutline(QPainter& painter, QPointF centre, double radius, const FigureStyle& style) {
    painter.setPen(QPen(style.tone(0.6), style.hairline()));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(centre, radius, radius);
    painter.drawPolyline(QPolygonF({centre + radius * QPointF(-0.12, -0.993), centre + radius * QPointF(0, -1.11),
                                    centre + radius * QPointF(0.12, -0.993)}));
    for (const int ear : {-1, 1}) {
        painter.drawArc(QRectF(centre + radius * QPointF(ear * 0.99 - 0.08, -0.15), radius * QSizeF(0.16, 0.3)),
                        90 * 16, -ear * 180 * 16);
    }
}

} // namespace flingbn
