#pragma once

#include "core/model/fit.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// A forest plot of the arrows in new subjects. Null unless some have been tested.
FigurePointer validationFigure(const Fit& fit);

} // namespace flingbn
