#include "ui/widgets/theme.h"

#include "ui/widgets/flat_style.h"

#include <QApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QPushButton>

namespace flingbn::theme {

void apply(Appearance appearance) {
    QApplication::setStyle(new FlatStyle(appearance));
}

bool isDark() {
    return surface().lightness() < 128;
}

QColor accent() {
    return QApplication::palette().color(QPalette::Link);
}

QColor surface() {
    return QApplication::palette().color(QPalette::Base);
}

QColor text() {
    return QApplication::palette().color(QPalette::Text);
}

QColor mutedText() {
    return QApplication::palette().color(QPalette::PlaceholderText);
}

QColor line() {
    return QApplication::palette().color(QPalette::Midlight);
}

QColor good() {
    return QColor::fromRgb(isDark() ? 0x57c08a : 0x1b7f4b);
}

QColor warning() {
    return QColor::fromRgb(isDark() ? 0xe8b04e : 0xb06f00);
}

QColor danger() {
    return QColor::fromRgb(isDark() ? 0xf08a80 : 0xc0362c);
}

QWidget* divider(Qt::Orientation orientation) {
    QWidget* rule = surfaceWidget();
    rule->setBackgroundRole(QPalette::Midlight);
    orientation == Qt::Vertical ? rule->setFixedWidth(1) : rule->setFixedHeight(1);
    return rule;
}

QWidget* surfaceWidget() {
    auto* widget = new QWidget;
    widget->setAutoFillBackground(true);
    widget->setBackgroundRole(QPalette::Base);
    return widget;
}

QWidget* dialogButtons(QDialog& dialog, QPushButton* primary) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(primary, QDialogButtonBox::AcceptRole);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

QPushButton* primaryButton(const QString& text, QWidget* parent) {
    auto* button = new QPushButton(text, parent);
    button->setAutoDefault(true); // Enter presses it while it has the focus.
    setPrimary(button);
    return button;
}

void setPrimary(QPushButton* button, bool primary) {
    button->setProperty(FlatStyle::primaryProperty, primary);
    QFont font = button->font();
    font.setBold(primary);
    button->setFont(font);
    button->update();
}

} // namespace flingbn::theme
