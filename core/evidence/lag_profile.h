#pragma once

#include "core/model/fit.h"

namespace flingbn {

/// The correlations of two centred curves' innovations: what their own past does not predict. Empty if the curves are
/// too short.
LagProfile lagProfile(const CurveSet& curves, Edge pair);

/// The positive lag at which a profile starts to exceed its mirror image most, in the data's time unit.
double delayOf(const LagProfile& profile);

} // namespace flingbn
