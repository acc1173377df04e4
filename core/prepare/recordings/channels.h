#pragma once

#include "core/prepare/recordings/plan.h"

namespace flingbn {

/// Chooses the plan's channels and finds each in every source by its name. By default they are the EEG channels that
/// every source has and none marks as bad.
void planChannels(const std::vector<ListedRecording>& recordings, const InputSettings& settings, RecordingPlan& plan,
                  InputPreview& preview, Journal& journal);

} // namespace flingbn
