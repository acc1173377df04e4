#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/fit.h"
#include "core/model/reduced_curves.h"
#include "core/pilot/centring.h"

#include <string>
#include <vector>

namespace flingbn {

/// Curves made ready for the sampler, with the pilot fit that its chains start from.
struct ModelData {
    FitFrame frame;
    ReducedCurves curves;
    CurveSet centred; ///< The curves on the fitted scale.
    std::vector<Centre> centres;
    Matrix basis;             ///< K x L, in modes.
    std::vector<Rows> scores; ///< For each variable, and then each hidden cause.
    Vector cumulativeVariance;
    /// Whether the variables share what the basis leaves over. Preparing them for the free law then reweights the
    /// noise.
    bool sharedResiduals = false;
    std::vector<FitNotice> warnings;
    CurveSet mended; ///< The curves before any transform, if the study has inputs or coarse readings; otherwise empty.
};

/// Keeps the variables that are curves. Mends slips, takes powers, centres, standardises, chooses whichever of K and L
/// the settings leave open, and reduces the curves. Throws an Error that names the cause if they cannot be fitted. K is
/// limited to what `subjectsInFit` support, if that is given because only some of the subjects will be fitted.
ModelData prepareModelData(const CurveSet& curves, const FitSettings& settings, const Task& task = {},
                           std::optional<int> subjectsInFit = {});

} // namespace flingbn
