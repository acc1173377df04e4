#pragma once

#include "core/base/grid.h"
#include "core/data/curve_set.h"
#include "ui/figures/figure_style.h"

#include <QPointF>
#include <functional>

class QPainter;
class QRectF;

namespace flingbn {

/// Values at electrodes as a smooth picture of the head from above, with the nose up.
class ScalpMap {
public:
    /// Channels without a position are ignored.
    explicit ScalpMap(const std::vector<Variable>& channels);

    bool empty() const { return rows_.empty(); }

    /// `values` has one for each channel. `colourOf` colours a value between the electrodes.
    void paint(QPainter& painter, const QRectF& area, std::span<const double> values,
               const std::function<QColor(double)>& colourOf, const FigureStyle& style) const;

private:
    std::vector<int> rows_;
    std::vector<QPointF> points_; ///< Within the unit circle.
    Grid<double> toPixels_;
};

/// The outline of a head with its nose and ears.
void paintHeadOutline(QPainter& painter, QPointF centre, double radius, const FigureStyle& style);

} // namespace flingbn
