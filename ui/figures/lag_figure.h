#pragma once

#include "core/model/fit.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// How a pair's unforeseen changes correlate at each lead and lag. Null if the pair's time order was not checked.
FigurePointer lagFigure(const Fit& fit, Edge pair);

} // namespace flingbn
