#pragma once

#include "core/base/task.h"
#include "core/model/fit_quality.h"

namespace flingbn {

/// Regresses each variable's pilot scores on those of its causes in the likeliest graph under `probability`, and holds
/// the result against the fit's own curves. A fit of effects in time is followed through each subject's visits instead.
FitQuality assessFit(const Fit& fit, const Grid<double>& probability, const CurveSet& curves, const Task& task = {});

} // namespace flingbn
