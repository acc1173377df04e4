#pragma once

#include "core/results/subject_table.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// A number at each electrode as a map of the scalp, with its colour scale.
FigurePointer valueMapFigure(const std::vector<Variable>& channels, VariableValues values);

} // namespace flingbn
