#pragma once

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTest>
#include <stdexcept>

// Works a window as a user would, finding widgets by what they say. Whatever is not found throws, which fails the test.
namespace flingbn::test {

constexpr int patience = 120000; ///< Milliseconds. Only a failing test waits so long.

template <typename Condition>
void waitUntil(const QString& what, Condition condition) {
    if (!QTest::qWaitFor(condition, patience)) {
        throw std::runtime_error("Waited in vain for " + what.toStdString());
    }
}

inline QString plainText(QString text) {
    return text.remove('&');
}

/// The visible widget with this accessible name, or the button with this text; null if there is none.
template <typename Widget = QWidget>
Widget* shown(const QWidget& root, const QString& name) {
    for (Widget* widget : root.findChildren<Widget*>()) {
        const auto* button = qobject_cast<QAbstractButton*>(widget);
        if (widget->isVisible() &&
            (widget->accessibleName() == name || (button && plainText(button->text()) == name))) {
            return widget;
        }
    }
    return nullptr;
}

/// Waits until it is visible and enabled.
template <typename Widget = QWidget>
Widget& ready(const QWidget& root, const QString& name) {
    Widget* found = nullptr;
    waitUntil(name, [&] { return (found = shown<Widget>(root, name)) && found->isEnabled(); });
    return *found;
}

inline void click(const QWidget& root, const QString& name) {
    auto& button = ready<QAbstractButton>(root, name);
    QTest::mouseClick(&button, Qt::LeftButton, {}, QPoint(8, button.height() / 2));
}

/// Replaces the text of a field or a number box.
inline void type(const QWidget& root, const QString& name, const QString& text) {
    QWidget& field = ready(root, name);
    QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&field, text);
    // In a dialog, Enter would also press the main button.
    QTest::keyClick(&field, field.window()->inherits("QDialog") ? Qt::Key_Tab : Qt::Key_Enter);
}

/// Picks the first item that starts with `item`.
inline void choose(const QWidget& root, const QString& name, const QString& item) {
    auto& box = ready<QComboBox>(root, name);
    const int index = box.findText(item, Qt::MatchStartsWith);
    if (index < 0) {
        throw std::runtime_error(name.toStdString() + " does not offer " + item.toStdString());
    }
    box.showPopup();
    box.view()->setCurrentIndex(box.model()->index(index, 0));
    QTest::keyClick(box.view(), Qt::Key_Return);
}

inline void clickRow(const QWidget& root, const QString& name, int row) {
    auto& view = ready<QAbstractItemView>(root, name);
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(view.model()->index(row, 0)).center());
}

/// Triggers the enabled menu item with this text.
inline void trigger(const QWidget& root, const QString& text) {
    for (QAction* action : root.findChildren<QAction*>()) {
        if (!action->menu() && action->isEnabled() && plainText(action->text()) == text) {
            action->trigger();
            return;
        }
    }
    throw std::runtime_error("No enabled menu item says " + text.toStdString());
}

/// Whether a visible label holds these words.
inline bool says(const QWidget& root, const QString& words) {
    const QList<QLabel*> labels = root.findChildren<QLabel*>();
    return std::ranges::any_of(
        labels, [&](const QLabel* label) { return label->isVisible() && label->text().contains(words); });
}

inline void waitForWords(const QWidget& root, const QString& words) {
    waitUntil(words, [&] { return says(root, words); });
}

/// Types a path into the file dialog that is about to open, and accepts it.
inline void answerFileDialog(const QString& path) {
    QFileDialog* dialog = nullptr;
    waitUntil("a file dialog",
              [&] { return (dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget())) != nullptr; });
    dialog->findChild<QLineEdit*>("fileNameEdit")->setText(path);
    static_cast<QDialog*>(dialog)->accept();
}

} // namespace flingbn::test
