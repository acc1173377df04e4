#pragma once

#include "core/base/journal.h"
#include "core/base/task.h"
#include "core/data/input_settings.h"
#include "core/prepare/montage.h"

namespace flingbn {

/// Whether the first subject's times are many and evenly spaced, some gaps apart, in a unit that Hz can refer to.
bool looksSampled(const CurveSet& curves);

/// Applies SpatialSteps and SignalSteps to a table's curves, whose variables are the montage's channels. Throws an
/// Error if a step needs evenly sampled curves and one is not.
void applySignalSteps(CurveSet& curves, const Montage& montage, const InputSettings& settings, Journal& journal,
                      const Task& task);

} // namespace flingbn
