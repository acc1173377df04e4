#include "ui/pages/network/stability_controls.h"

#include "ui/document/jobs.h"
#include "ui/parts/results/view_controls.h"

#include <QPushButton>
#include <QSpinBox>

namespace flingbn {

StabilityControls::StabilityControls(Document& document) {
    auto* count = new QSpinBox;
    count->setRange(2, 1000);
    count->setValue(50);
    auto* subsets = new QPushButton;
    auto* sensitivity = new QPushButton;
    addNote(tr("Would another sample give the same edges?"));
    addInlineRow(tr("Random subsets"), count,
                 tr("How many times to refit on a random subset of the sample. It can be raised later."));
    addWidget(subsets);
    addNote(tr("Would other settings?"));
    addWidget(sensitivity);
    sensitivity->setToolTip(tr("Refits with other numbers of basis functions and other priors."));
    addNote(tr("Each adds columns to the table, and the threshold can apply to it."));

    const auto show = [=, &document] {
        const NamedFit* const named = document.currentFit();
        const Study* const study = named != nullptr ? named->subsets.get() : nullptr;
        const bool blocked = named == nullptr || document.busy();
        showStudy(*subsets, *count, 0, study, tr("Measure stability"), blocked);
        showStudy(*sensitivity, named != nullptr ? named->sensitivity.get() : nullptr, tr("Measure sensitivity"),
                  blocked);
    };
    show();
    connect(count, &QSpinBox::valueChanged, this, show);
    connect(&document, &Document::currentFitChanged, this, show);
    connect(&document, &Document::studiesChanged, this, show);
    connect(&document, &Document::busyChanged, this, show);
    connect(subsets, &QPushButton::clicked, this,
            [count, &document] { document.jobs().startSubsets(document.analysis().currentFit, count->value()); });
    connect(sensitivity, &QPushButton::clicked, this,
            [&document] { document.jobs().startSensitivity(document.analysis().currentFit); });
}

} // namespace flingbn
