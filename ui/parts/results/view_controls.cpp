#include "ui/parts/results/view_controls.h"

#include "ui/widgets/text.h"

#include <QPushButton>
#include <QSpinBox>

namespace flingbn {

QCheckBox* viewSwitch(Document& document, const QString& text, bool View::* member) {
    auto* box = new QCheckBox(text);
    const auto show = [box, &document, member] { box->setChecked(document.view().*member); };
    show();
    QObject::connect(&document, &Document::viewChanged, box, show);
    QObject::connect(box, &QCheckBox::clicked, box,
                     [&document, member](bool on) { editView(document, [=](View& view) { view.*member = on; }); });
    return box;
}

QCheckBox* modelAloneSwitch(Document& document) {
    QCheckBox* const box = viewSwitch(document, "Show the model alone", &View::modelAlone);
    box->setToolTip(
        plainToolTip("The model's own probabilities, as the paper would show them, without the checks of direction."));
    return box;
}

QComboBox* layoutChoice(Document& document) {
    return viewChoice(document,
                      {"Automatic", "Scalp", "Layered", "Force-directed", "Circle", "Matrix", "Brain from the side"},
                      &View::layout);
}

void showStudy(QPushButton& button, const Study* study, const QString& startText, bool busy) {
    button.setEnabled(!busy && (study == nullptr || !study->complete()));
    if (study == nullptr) {
        button.setText(startText);
    } else if (study->complete()) {
        button.setText(QObject::tr("All %1 refits are done").arg(study->planned));
    } else {
        button.setText((busy ? QObject::tr("%1 of %2 refits done") : QObject::tr("Resume (%1 of %2 refits done)"))
                           .arg(study->replicates.size())
                           .arg(study->planned));
    }
}

void showStudy(QPushButton& button, QSpinBox& count, int uncounted, const Study* study, const QString& startText,
               bool busy) {
    showStudy(button, study, startText, busy);
    const QSignalBlocker blocker(count);
    const bool finished = study != nullptr && study->complete();
    count.setEnabled(!busy && (study == nullptr || finished));
    const int least = study != nullptr ? study->planned - uncounted : 2 - uncounted;
    const bool changed = count.minimum() != least;
    count.setMinimum(least);
    if (study != nullptr && (changed || !finished)) {
        count.setValue(least);
    }
    if (finished && count.value() > least) {
        button.setText(QObject::tr("Extend to %1").arg(count.value()));
        button.setEnabled(!busy);
    }
}

} // namespace flingbn
