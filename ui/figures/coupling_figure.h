#pragma once

#include "core/model/fit.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// An arrow from trials: its spectrum, each person's value as a dot, and its course around the event if it has one.
/// Null if the fit has no such arrow.
FigurePointer couplingFigure(const Fit& fit, Edge edge);

} // namespace flingbn
