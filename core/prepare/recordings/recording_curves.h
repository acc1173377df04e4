#pragma once

#include "core/data/task.h"
#include "core/prepare/recordings/plan.h"

namespace flingbn {

/// Reads, prepares, rejects and averages the planned epochs. `open` gives a listed recording with its samples readable;
/// only one is open at a time, and only its epochs are read.
Dataset curvesOfRecordings(const RecordingPlan& plan, const std::vector<ListedRecording>& recordings,
                           const std::function<Recording(int)>& open, const InputSettings& settings, Journal& journal,
                           const Task& task);

} // namespace flingbn
