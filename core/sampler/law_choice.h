#pragma once

#include "core/pilot/model_data.h"

namespace flingbn {

/// prepareModelData(), and then the law if the settings leave it open. The choice does not depend on the seed.
ModelData prepareFit(const CurveSet& curves, const FitSettings& settings, const Task& task = {},
                     std::optional<int> subjectsInFit = {});

} // namespace flingbn
