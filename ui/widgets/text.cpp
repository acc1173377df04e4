#include "ui/widgets/text.h"

#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>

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

// Enter and Down go on to what was found. Enter must not press a dialog's main button.
class SearchField : public QLineEdit {
protected:
    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter || event->key() == Qt::Key_Down) {
            focusNextChild();
        } else {
            QLineEdit::keyPressEvent(event);
        }
    }
};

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

QLineEdit* searchField(const QString& list) {
    auto* field = new SearchField;
    field->setPlaceholderText(QObject::tr("Search"));
    field->setAccessibleName(QObject::tr("Search %1").arg(list));
    field->setTextMargins(4, 0, 0, 0);
    field->setClearButtonEnabled(true);
    return field;
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString withoutMnemonics(QString text) {
    return text.replace('&', "&&");
}

} // namespace flingbn
