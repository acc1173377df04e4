#pragma once

#include "core/data/curve_set.h"
#include "core/data/powers.h"

namespace flingbn {

/// The logarithm or the square root, whichever leaves less skew, for each strongly skewed variable that is never
/// negative. One with zeros can only get the square root.
Powers choosePowers(const CurveSet& curves);

/// Throws an Error that names the subject if a value has no such power.
void takePowers(CurveSet& curves, const Powers& powers);

} // namespace flingbn
