#pragma once

#include "core/prepare/recording_plan.h"

#include <set>

namespace flingbn {

/// How recordings are cut. With neither a window nor a length, a continuous recording is taken whole.
struct Cutting {
    std::set<std::string> events; ///< Empty for all.
    std::optional<Interval> window;
    std::optional<double> length;
    std::vector<NamedValue> where; ///< Conditions on the events' fields.
};

struct CutRecording {
    std::vector<Epoch> epochs;
    int unusable = 0; ///< Epochs that would span a gap or an end of the recording.
    int marked = 0;   ///< Epochs that the file holds and marks as bad.
};

CutRecording cutRecording(const Recording& recording, const Cutting& cutting);

} // namespace flingbn
