#pragma once

#include <QColor>

class QDialog;
class QPushButton;
class QString;
class QWidget;

// Colours come from the application's palette when asked for, so ask while painting and do not keep them.
namespace flingbn::theme {

constexpr int gap = 8;     ///< Between neighbouring controls.
constexpr int margin = 16; ///< Around a page's content, and between its blocks.

enum class Appearance { System, Light, Dark };

/// Styles the application. With Appearance::System it also follows later changes of the system's palette.
void apply(Appearance appearance = Appearance::System);

bool isDark();
QColor accent();
QColor surface(); ///< Behind a page's content.
QColor text();
QColor mutedText();
QColor line(); ///< Borders and grid lines.
QColor good();
QColor warning();
QColor danger();

/// A line one pixel thick.
QWidget* divider(Qt::Orientation orientation);
/// An empty widget filled with surface().
QWidget* surfaceWidget();

/// The one main button of a page or dialog.
QPushButton* primaryButton(const QString& text, QWidget* parent = nullptr);
/// That button and Cancel, which accept and reject the dialog.
QWidget* dialogButtons(QDialog& dialog, QPushButton* primary);
void setPrimary(QPushButton* button, bool primary = true);

} // namespace flingbn::theme
