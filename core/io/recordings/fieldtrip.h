#pragma once

#include "core/io/recordings/mat_file.h"
#include "core/io/recordings/signals.h"

namespace flingbn {

/// Whether a variable is one of FieldTrip's structures of trials or of an average.
bool isFieldTrip(const MatValue& data);

/// Trials of one length are epochs, named by the first column of trialinfo. Others lie end to end, with a cut between
/// them and an event at each one's time 0.
Recording readFieldTrip(const MatValue& data, const InputSettings& settings, const Task& task = {});

} // namespace flingbn
