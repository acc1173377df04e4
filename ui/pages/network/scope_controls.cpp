#include "ui/pages/network/scope_controls.h"

#include "core/base/number_text.h"
#include "core/model/couplings.h"
#include "core/results/trial_scope.h"
#include "ui/parts/results/result_page.h"
#include "ui/widgets/text.h"

#include <QComboBox>
#include <QLabel>
#include <QSlider>

namespace flingbn {

ScopeControls::ScopeControls(Document& document)
    : document_(document), band_(new QComboBox), moment_(new QSlider(Qt::Horizontal)) {
    band_->addItem(tr("All"));
    for (const auto& [name, hertz] : namedBands()) {
        band_->addItem(tr("%1, %2–%3 Hz").arg(qs(name), qs(numberText(hertz.from)), qs(numberText(hertz.to))));
    }
    addInlineRow(tr("Frequencies"), band_,
                 tr("Shows the arrows that run in this band. The data are not filtered for it."));
    moment_->setPageStep(1);
    momentRow_ = addRow(tr("Time"), moment_,
                        tr("Shows the arrows in a window of time, against the baseline if the epochs have one."));
    momentText_ = addNote({});
    connect(band_, &QComboBox::currentIndexChanged, this, [this](int index) {
        editView(document_, [index](View& view) {
            view.band = index > 0 ? std::optional(namedBands()[index - 1].hertz) : std::nullopt;
            view.moment.reset();
        });
    });
    connect(moment_, &QSlider::valueChanged, this, [this](int value) {
        editView(document_, [&](View& view) {
            view.moment =
                value > 0 ? std::optional(0.5 * (windows_[value - 1].from + windows_[value - 1].to)) : std::nullopt;
            view.band.reset();
        });
    });
}

void ScopeControls::showFrame(const TrialFrame* frame) {
    setVisible(frame != nullptr);
    if (frame == nullptr) {
        return;
    }
    const QSignalBlocker blockers[] = {QSignalBlocker(band_), QSignalBlocker(moment_)};
    const View& view = document_.view();
    const auto named = std::ranges::find(namedBands(), view.band.value_or(Interval()), &NamedBand::hertz);
    band_->setCurrentIndex(named == namedBands().end() ? 0 : 1 + static_cast<int>(named - namedBands().begin()));
    windows_ = frame->windows;
    const int window = view.moment && !windows_.empty() ? windowAt(*frame, *view.moment) : -1;
    moment_->setRange(0, static_cast<int>(windows_.size()));
    moment_->setValue(window + 1);
    momentText_->setText(window < 0 ? tr("The whole epoch") : qs(windowText(windows_[window])));
    momentRow_->setVisible(!windows_.empty());
    momentText_->setVisible(!windows_.empty());
}

} // namespace flingbn
