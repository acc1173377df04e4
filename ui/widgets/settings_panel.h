#pragma once

#include <QWidget>

class QLabel;
class QVBoxLayout;

namespace flingbn {

/// A column of labelled controls, about 260 pixels wide. Text is plain.
class SettingsPanel : public QWidget {
    Q_OBJECT
public:
    explicit SettingsPanel(QWidget* parent = nullptr);

    QLabel* addHeading(const QString& text);
    /// A label above its control, which also gets the tooltip and an accessible name. Returns the row, for hiding.
    QWidget* addRow(const QString& label, QWidget* control, const QString& toolTip = {});
    /// The same with the label on the left, for a narrow control such as a number.
    QWidget* addInlineRow(const QString& label, QWidget* control, const QString& toolTip = {});
    void addWidget(QWidget* widget, int stretch = 0);
    QLabel* addNote(const QString& text);
    /// A heading that opens and closes the panel returned. To hide both, hide that panel's parentWidget().
    SettingsPanel* addFold(const QString& heading, bool open = false);

private:
    QVBoxLayout* column_;
};

} // namespace flingbn
