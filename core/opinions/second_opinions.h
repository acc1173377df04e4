#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"

namespace flingbn {

/// What each OtherMethod finds in a fit's curves, prepared as for that fit and with its number of basis functions. They
/// take no prior knowledge, and depend on no seed.
std::vector<SecondOpinion> secondOpinions(const Fit& fit, const CurveSet& curves, const Task& task = {});

} // namespace flingbn
