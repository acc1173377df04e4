#pragma once

#include "core/base/task.h"
#include "core/import/recordings/survey.h"

namespace flingbn {

/// Reads, prepares, rejects and averages the planned epochs. Only one recording is open at a time.
Dataset curvesOfRecordings(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings,
                           Journal& journal, const Task& task);

} // namespace flingbn
