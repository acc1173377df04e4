#pragma once

#include "core/base/journal.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"

namespace flingbn {

/// Marks the variables that are ratings or counts, or have a limit of detection, and says which they are. Those that
/// the settings leave open are recognised by their values, if `recognise` is set.
void markMeasurementLaws(CurveSet& curves, const InputSettings& settings, bool recognise, Journal& journal);

} // namespace flingbn
