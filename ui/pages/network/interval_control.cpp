#include "ui/pages/network/interval_control.h"

#include "ui/parts/results/result_page.h"
#include "ui/widgets/text.h"

#include <QDoubleSpinBox>
#include <algorithm>
#include <cmath>

namespace flingbn {

IntervalControl::IntervalControl(Document& document) : document_(document), box_(new QDoubleSpinBox) {
    box_->setSpecialValueText(tr("Their onset"));
    box_->setKeyboardTracking(false);
    addInlineRow(tr("Effects after"), box_,
                 tr("Gives each effect this long after a push on its cause, along every path."));
    connect(box_, &QDoubleSpinBox::valueChanged, this, [this](double value) {
        editView(document_, [value](View& view) { view.interval = value > 0 ? std::optional(value) : std::nullopt; });
    });
    hide();
}

void IntervalControl::showFit(const Fit* fit) {
    setVisible(fit != nullptr);
    if (fit != nullptr && fit->dynamics) {
        const QSignalBlocker blocker(box_);
        const double power = std::floor(std::log10(fit->dynamics->step));
        box_->setDecimals(std::clamp(-static_cast<int>(power), 0, 9));
        box_->setSingleStep(std::pow(10, power));
        box_->setRange(0, fit->frame.timeEnd - fit->frame.timeStart);
        box_->setSuffix(fit->timeAxis.unit.empty() ? QString() : " " + qs(fit->timeAxis.unit));
        box_->setValue(document_.view().interval.value_or(0));
    }
}

} // namespace flingbn
