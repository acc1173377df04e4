#include "ui/parts/results/threshold_slider.h"

#include "ui/figures/figure_style.h"
#include "ui/widgets/theme.h"

#include <QLocale>
#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int bins = 20;
constexpr double barsHeight = 44;
constexpr double handleRadius = 7;
constexpr double inset = handleRadius + 3;

} // namespace

ThresholdSlider::ThresholdSlider(QWidget* parent) : QSlider(Qt::Horizontal, parent), counts_(bins) {
    setRange(0, steps);
    setPageStep(steps / 10);
    setFocusPolicy(Qt::StrongFocus);
}

void ThresholdSlider::setNetworks(const std::vector<const Grid<double>*>& networks) {
    counts_.assign(bins, 0);
    for (const Grid<double>* network : networks) {
        for (const double value : network->values()) {
            ++counts_[std::clamp(static_cast<int>(value * bins + 1e-9), 0, bins - 1)];
        }
        counts_[0] -= network->rows();
    }
    update();
}

QPointF ThresholdSlider::placeOf(double threshold) const {
    return {inset + threshold * (width() - 2 * inset), barsHeight + 5};
}

QSize ThresholdSlider::sizeHint() const {
    return {200, static_cast<int>(barsHeight + 7 + handleRadius) + fontMetrics().height()};
}

QSize ThresholdSlider::minimumSizeHint() const {
    return {120, sizeHint().height()};
}

void ThresholdSlider::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QPointF handle = placeOf(1.0 * value() / steps);
    const QColor passing = isEnabled() ? theme::accent() : theme::mutedText();
    const QColor failing = blend(theme::line(), theme::mutedText(), 0.25);
    const auto fillSplit = [&](const QRectF& box) {
        painter.fillRect(box, failing);
        painter.fillRect(box & QRectF(handle.x(), 0, width(), height()), passing);
    };
    // Nearly every pair is close to 0, so on a linear scale the other bars would vanish.
    const double tallest = std::log1p(std::max(1, std::ranges::max(counts_)));
    for (int bin = 0; bin < bins; ++bin) {
        const double top = barsHeight * (1 - std::log1p(std::max(0, counts_[bin])) / tallest);
        fillSplit({QPointF(std::round(placeOf(1.0 * bin / bins).x()), std::round(top)),
                   QPointF(std::round(placeOf((bin + 1.0) / bins).x()) - 1, barsHeight)});
    }
    fillSplit({placeOf(0) - QPointF(0, 2), placeOf(1) + QPointF(0, 2)});
    painter.setPen(theme::mutedText());
    for (const double mark : {0.0, 0.5, 0.9}) {
        const QPointF at = placeOf(mark);
        painter.drawLine(at + QPointF(0, 3), at + QPointF(0, 7));
        painter.drawText(QRectF(at.x() - 20, at.y() + handleRadius + 1, 40, fontMetrics().height()), Qt::AlignCenter,
                         locale().toString(mark));
    }
    painter.setPen(QPen(hasFocus() ? theme::text() : passing, 2));
    painter.setBrush(theme::surface());
    painter.drawEllipse(handle, handleRadius, handleRadius);
}

void ThresholdSlider::mousePressEvent(QMouseEvent* event) {
    setSliderDown(event->button() == Qt::LeftButton);
    mouseMoveEvent(event);
}

void ThresholdSlider::mouseMoveEvent(QMouseEvent* event) {
    if (isSliderDown()) {
        setValue(static_cast<int>(std::lround(steps * (event->position().x() - inset) / (width() - 2 * inset))));
    }
}

void ThresholdSlider::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

} // namespace flingbn
