#pragma once

#include "core/model/study.h"
#include "ui/parts/results/result_page.h"

#include <QCheckBox>
#include <QComboBox>

class QSpinBox;

// Controls that show one member of the document's view, and change it.
namespace flingbn {

QCheckBox* viewSwitch(Document& document, const QString& text, bool View::* member);

/// `names` are in the order of the enumeration.
template <typename Choice>
QComboBox* viewChoice(Document& document, const QStringList& names, Choice View::* member) {
    auto* box = new QComboBox;
    box->addItems(names);
    const auto show = [box, &document, member] {
        const QSignalBlocker blocker(box);
        box->setCurrentIndex(static_cast<int>(document.view().*member));
    };
    show();
    QObject::connect(&document, &Document::viewChanged, box, show);
    QObject::connect(box, &QComboBox::currentIndexChanged, box, [&document, member](int index) {
        editView(document, [=](View& view) { view.*member = static_cast<Choice>(index); });
    });
    return box;
}

QComboBox* layoutChoice(Document& document);
QCheckBox* modelAloneSwitch(Document& document);

/// Makes a button start, resume or stand for a study, which may be null.
void showStudy(QPushButton& button, const Study* study, const QString& startText, bool busy);
/// The same for a study whose size `count` gives, with `uncounted` refits on top. Raising the count of a finished study
/// offers to extend it.
void showStudy(QPushButton& button, QSpinBox& count, int uncounted, const Study* study, const QString& startText,
               bool busy);

} // namespace flingbn
