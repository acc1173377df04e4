#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/fit_settings.h"

#include <vector>

namespace flingbn {

/// The dimensions that a fit of these curves would use.
struct ComponentChoice {
    int basisFunctions = 0; ///< K
    int splines = 0;        ///< L
    /// Entry k is the share of the centred curves' variance that k + 1 components explain.
    std::vector<double> cumulativeVariance;
};

/// Chooses whichever of K and L the settings leave open. Throws an Error that names the cause if the curves cannot be
/// fitted: too few subjects or variables, a constant variable, or a single time.
ComponentChoice chooseComponents(const CurveSet& curves, const FitSettings& settings, const Task& task = {});

} // namespace flingbn
