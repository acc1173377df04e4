#pragma once

#include "core/import/recordings/plan.h"

namespace flingbn {

/// Chooses the plan's montage and finds each of its channels in every source by name. By default the kept ones are the
/// EEG channels that have a place on the scalp if most do, and that no source lacks or marks as bad unless they will be
/// repaired.
void planChannels(const std::vector<ListedRecording>& recordings, std::span<const Electrode> electrodes,
                  const InputSettings& settings, RecordingPlan& plan, InputPreview& preview, Journal& journal);

} // namespace flingbn
