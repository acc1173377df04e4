#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"

namespace flingbn::head {

/// An amplifier with one converter reads each channel a little later than the one before, which would pass for delays
/// between sources. This estimates that one unknown from all subjects' cross-spectra, and takes it out of them. Returns
/// the seconds from the first channel to the last if they are clearly not 0, and otherwise 0.
double removeChannelDelay(CurveSet& curves, const Task& task);

} // namespace flingbn::head
