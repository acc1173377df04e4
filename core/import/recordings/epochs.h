#pragma once

#include "core/data/recording.h"

#include <set>

namespace flingbn {

/// A stretch of a recording that becomes one trial.
struct Epoch {
    Stretch stretch;
    Stretch context;              ///< The unbroken stretch around it, which a filter may draw on.
    double start = 0;             ///< The time of its first sample, in seconds.
    const Event* event = nullptr; ///< Among its recording's, if it has one.
    bool dropped = false;         ///< Whether the user marked it as bad.
};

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

/// What lies between the gaps, in order.
std::vector<Stretch> unbrokenStretches(const Recording& recording);

CutRecording cutRecording(const Recording& recording, const Cutting& cutting);

} // namespace flingbn
