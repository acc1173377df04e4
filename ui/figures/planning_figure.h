#pragma once

#include "core/model/fit.h"
#include "core/model/planning.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// The power of each design. Its caption says which would do.
FigurePointer planningFigure(const Fit& fit, const Planning& planning);

} // namespace flingbn
