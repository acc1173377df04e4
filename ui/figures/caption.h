#pragma once

#include "ui/figures/figure.h"

namespace flingbn {

/// The same picture, with this for its caption().
FigurePointer withCaption(FigurePointer figure, std::string caption);

/// The picture with the text set under it.
FigurePointer withPrintedCaption(FigurePointer figure, std::string caption);

} // namespace flingbn
