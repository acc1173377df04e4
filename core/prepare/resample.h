#pragma once

#include "core/base/grid.h"

namespace flingbn {

/// How many old samples on each side affect a new one, where new samples are `stride` old ones apart.
int resamplingReach(double stride);

/// The first `rows` rows of `block` at every `stride` samples of the `count` from `lead` on. Windowed-sinc
/// interpolation removes whatever the new rate could not hold.
Grid<double> resampled(const Grid<double>& block, int rows, int lead, int count, double stride);

} // namespace flingbn
