#pragma once

#include "core/model/fit_quality.h"
#include "core/pilot/model_data.h"

namespace flingbn::dynamics {

/// Each variable's course in each subject under the full model: smoothed from all of their visits, and predicted at
/// each visit from the earlier ones. `curves` has every variable, and `data` comes from it. Ratings and counts are on
/// their latent scales.
std::vector<VariableQuality> fittedCourses(const ModelData& data, const CurveSet& curves, const FitSettings& settings,
                                           const Task& task);

} // namespace flingbn::dynamics
