#pragma once

#include "core/posterior/slopes.h"

namespace flingbn {

/// Puts in place of each effect in time what follows this long after a push on its cause, along every path, and of a
/// trait's the difference that it has made by then. The interval is in the data's time unit, and is cut to the length
/// of the study.
void moveEffectsTo(double interval, const Fit& fit, Slopes& slopes);

} // namespace flingbn
