#pragma once

#include "core/data/curve_set.h"
#include "core/model/study.h"

#include <vector>

namespace flingbn {

/// What one replicate of a study fits.
struct ReplicatePlan {
    FitSettings settings;
    std::vector<std::vector<int>> samples; ///< The subjects of each network.
};

/// Each attempt draws other samples, for when those of the last could not be fitted.
ReplicatePlan planReplicate(const Study& study, const CurveSet& curves, int number, int attempt = 0);

} // namespace flingbn
