#include "ui/widgets/text.h"

#include <QLabel>
#include <QMessageBox>
#include <QPushButton>

namespace flingbn {
namespace {

QLabel* styledLabel(const QString& text, QWidget* parent, double scale, QFont::Weight weight) {
    QLabel* label = plainLabel(text, parent);
    QFont font = label->font();
    font.setPointSizeF(font.pointSizeF() * scale);
    font.setWeight(weight);
    label->setFont(font);
    return label;
}

// The informative text of a message box is always open to being read as markup, so it is not used.
void fill(QMessageBox& box, const QString& headline, const QString& detail) {
    box.setWindowTitle("FLiNG-BN");
    box.setIcon(QMessageBox::Warning);
    box.setTextFormat(Qt::RichText);
    box.setText("<p><b>" + headline.toHtmlEscaped() + "</b></p>" + plainToolTip(detail));
    box.setTextInteractionFlags(Qt::TextSelectableByMouse);
}

} // namespace

QLabel* plainLabel(const QString& text, QWidget* parent) {
    auto* label = new QLabel(parent);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QLabel* titleLabel(const QString& text, QWidget* parent) {
    return styledLabel(text, parent, 1.55, QFont::Bold);
}

QLabel* headingLabel(const QString& text, QWidget* parent) {
    return styledLabel(text, parent, 1, QFont::Bold);
}

QLabel* noteLabel(const QString& text, QWidget* parent) {
    QLabel* label = plainLabel(text, parent);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString withoutMnemonics(QString text) {
    return text.replace('&', "&&");
}

void showError(QWidget* parent, const QString& headline, const QString& detail) {
    auto* box = new QMessageBox(parent ? parent->window() : nullptr);
    fill(*box, headline, detail);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

bool confirm(QWidget* parent, const QString& headline, const QString& detail, const QString& action) {
    QMessageBox box(parent ? parent->window() : nullptr);
    fill(box, headline, detail);
    const QPushButton* goAhead = box.addButton(withoutMnemonics(action), QMessageBox::DestructiveRole);
    box.setDefaultButton(box.addButton(QMessageBox::Cancel));
    box.exec();
    return box.clickedButton() == goAhead;
}

} // namespace flingbn
