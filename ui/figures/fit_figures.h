#pragma once

#include "core/model/fit.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// A network from probabilities [from, to], on the scalp or else in a circle. It is quick enough to make for every
/// frame of a running fit.
FigurePointer quickNetworkFigure(const std::vector<Variable>& variables, const Grid<double>& probability,
                                 double threshold = 0.5);

/// The four monitored quantities of every chain, with warm-up shaded and kept out of the vertical scale.
FigurePointer tracesFigure(const Fit& fit);

/// A fit's network on the same quick layout.
FigurePointer quickNetworkFigure(const Fit& fit);

} // namespace flingbn
