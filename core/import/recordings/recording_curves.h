#pragma once

#include "core/base/task.h"
#include "core/import/recordings/plan.h"
#include "core/prepare/group_signals.h"
#include "core/prepare/survey.h"

namespace flingbn {

/// Reads, prepares, rejects and averages the planned epochs. Only one recording is open at a time. Any `sums`
/// get each epoch that is kept.
Dataset curvesOfRecordings(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings,
                           Journal& journal, const Task& task, GroupSums* sums = nullptr);

} // namespace flingbn
