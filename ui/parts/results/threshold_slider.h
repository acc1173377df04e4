#pragma once

#include "core/base/grid.h"

#include <QSlider>

namespace flingbn {

/// A slider from 0 to 1, in hundredths, under a histogram of the edges' values.
class ThresholdSlider : public QSlider {
    Q_OBJECT
public:
    static constexpr int steps = 100;

    explicit ThresholdSlider(QWidget* parent = nullptr);

    /// Counts every ordered pair of each network.
    void setNetworks(const std::vector<const Grid<double>*>& networks);
    /// Where the handle stands for a threshold.
    QPointF placeOf(double threshold) const;

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    std::vector<int> counts_;
};

} // namespace flingbn
