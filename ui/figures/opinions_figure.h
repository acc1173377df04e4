#pragma once

#include "ui/figures/network/network_figure.h"

namespace flingbn {

/// The network as it is shown, and beside it on the same positions that of each other method that applies. Null if the
/// fit has no second opinions.
FigurePointer opinionsFigure(const NetworkFigure& network);

} // namespace flingbn
