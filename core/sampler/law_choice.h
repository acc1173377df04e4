#pragma once

#include "core/pilot/model_data.h"

namespace flingbn {

/// prepareModelData(), and then the law and the hidden causes if the settings leave them open. The choices do not
/// depend on the seed.
ModelData prepareFit(const CurveSet& curves, const FitSettings& settings, const Task& task = {},
                     std::optional<int> subjectsInFit = {});

/// The second half of that, for curves that prepareModelData() has prepared.
ModelData withLawAndHiddenCauses(ModelData data, const CurveSet& curves, const FitSettings& settings,
                                 const Task& task = {}, std::optional<int> subjectsInFit = {});

} // namespace flingbn
