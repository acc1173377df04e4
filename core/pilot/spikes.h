#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"

namespace flingbn {

/// In curves of 32 points or more, replaces each spike of one or two points by the median of the five points around
/// it. A spike departs from that median by over six times the curve's mean step. Returns how many values changed.
long long screenSpikes(CurveSet& curves, const Task& task = {});

} // namespace flingbn
