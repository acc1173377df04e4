#pragma once

#include "core/import/recordings/epochs.h"
#include "core/import/recordings/event_names.h"

namespace flingbn {

/// From each of the chosen events to the end of the shortest, or for a second if they have no durations; but no
/// longer than fits before a gap.
Interval usualEpoch(const std::vector<EventCount>& events, const std::vector<std::string>& chosen);

/// Chooses the recordings, channels, epochs and subjects. Fills `preview` as it goes.
RecordingPlan planRecordings(const std::vector<ListedRecording>& recordings, std::span<const Electrode> electrodes,
                             const InputSettings& settings, InputPreview& preview, Journal& journal);

} // namespace flingbn
