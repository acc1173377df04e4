#pragma once

#include "ui/figures/figure.h"

class QString;
class QWidget;

namespace flingbn {

/// Shows a figure under a few sentences, in a window of its own with a button that exports it.
void openFigureDialog(QWidget* parent, const QString& title, const QString& text, FigurePointer figure);

} // namespace flingbn
