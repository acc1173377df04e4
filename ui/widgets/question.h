#pragma once

#include <QString>
#include <functional>
#include <vector>

class QWidget;

namespace flingbn {

struct Answer {
    QString button;
    std::function<void()> chosen; ///< May be empty.
};

/// Opens a message box and returns at once. The first answer is the default, and Escape gives the last.
void ask(QWidget* parent, const QString& headline, const QString& detail, const std::vector<Answer>& answers);

/// The same with just an OK button.
void showError(QWidget* parent, const QString& headline, const QString& detail);

} // namespace flingbn
