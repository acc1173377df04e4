#pragma once

#include "core/prepare/planned_recordings.h"
#include "core/prepare/signal_faults.h"

#include <map>

namespace flingbn {

/// What a look at half a minute of each recording found.
struct Survey {
    std::vector<SignalFaults> faults;
    std::map<int, std::size_t> ofRecording; ///< The place in `faults` of each listed recording that was looked at.
};

/// A person's recordings that are too short to judge, such as single trials, are taken together. With a `person`, only
/// theirs are looked at.
Survey surveyRecordings(const PlannedRecordings& recordings, const Task& task, const std::string& person = {});

} // namespace flingbn
