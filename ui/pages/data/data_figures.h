#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/fit_settings.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// Some subjects' curves of one variable, coloured by group, under each group's mean. With `before`, a second panel
/// shows them as they were read.
FigurePointer curvesFigure(const CurveSet& curves, const CurveSet* before, const std::string& variable);

/// One person's curves of a variable under one condition, over some of the others'. Null if they are not there.
FigurePointer personFigure(const CurveSet& curves, const std::string& variable, const std::string& person,
                           const std::string& group);

/// When each subject had the variable measured.
FigurePointer visitsFigure(const CurveSet& curves, const std::string& variable);

/// The variance that each number of components explains, and the number that a fit would use.
FigurePointer componentsFigure(const CurveSet& curves, const FitSettings& settings, const Task& task);

/// The Shapiro-Wilk test for each variable and time.
FigurePointer normalityFigure(const CurveSet& curves, const Task& task);

} // namespace flingbn
