#pragma once

#include <QString>
#include <string>

class QLabel;
class QLineEdit;
class QWidget;

// Qt guesses whether text is markup, and reads & as a mnemonic. Everything here shows its text as it stands.
namespace flingbn {

inline QString qs(const std::string& text) {
    return QString::fromStdString(text);
}

/// These labels wrap, and stay plain through later calls of setText().
QLabel* plainLabel(const QString& text = {}, QWidget* parent = nullptr);
QLabel* titleLabel(const QString& text = {}, QWidget* parent = nullptr);
QLabel* headingLabel(const QString& text = {}, QWidget* parent = nullptr);
/// Quiet text, for hints and captions.
QLabel* noteLabel(const QString& text = {}, QWidget* parent = nullptr);

/// A field that narrows the list called `list`.
QLineEdit* searchField(const QString& list);

/// For setToolTip() and Qt::ToolTipRole. It also makes long tips wrap.
QString plainToolTip(const QString& text);
/// For buttons, check boxes, tabs and menu items.
QString withoutMnemonics(QString text);

} // namespace flingbn
