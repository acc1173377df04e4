#include "ui/widgets/question.h"

#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QMessageBox>
#include <QPushButton>

namespace flingbn {

void ask(QWidget* parent, const QString& headline, const QString& detail, const std::vector<Answer>& answers) {
    auto* box = new QMessageBox(parent ? parent->window() : nullptr);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setWindowTitle("FLiNG-BN");
    // The informative text of a message box is always open to being read as markup, so it is not used.
    box->setTextInteractionFlags(Qt::TextSelectableByMouse);
    box->setTextFormat(Qt::RichText);
    box->setText("<p><b>" + headline.toHtmlEscaped() + "</b></p>" + plainToolTip(detail));
    for (const Answer& answer : answers) {
        const bool first = &answer == &answers.front();
        const bool last = &answer == &answers.back();
        QPushButton* button = box->addButton(answer.button, first  ? QMessageBox::AcceptRole
                                                            : last ? QMessageBox::RejectRole
                                                                   : QMessageBox::DestructiveRole);
        if (first) {
            box->setDefaultButton(button);
            theme::setPrimary(button);
        }
        if (last) {
            box->setEscapeButton(button);
        }
        if (answer.chosen) {
            // Queued, so that the box has gone before the next dialog opens.
            QObject::connect(button, &QPushButton::clicked, parent, answer.chosen, Qt::QueuedConnection);
        }
    }
    box->open();
}

void showError(QWidget* parent, const QString& headline, const QString& detail) {
    ask(parent, headline, detail, {{"OK", {}}});
}

} // namespace flingbn
