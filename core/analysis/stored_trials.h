#pragma once

#include "core/analysis/array_store.h"
#include "core/data/trial_moments.h"
#include "core/model/fit.h"

namespace flingbn {

Json storeMoments(const TrialMoments& moments, ArrayWriter& arrays);
/// `first` is the first subject's, which the others must match, or null. `variables` counts the curves.
TrialMoments restoreMoments(const Json& json, std::string_view store, const TrialMoments* first, int variables);

Json storeTrialFrame(const TrialFrame& frame, ArrayWriter& arrays);
/// The fit has its delayed terms already.
TrialFrame restoreTrialFrame(const Json& json, std::string_view store, const Fit& fit);

} // namespace flingbn
