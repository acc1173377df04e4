#pragma once

#include "core/data/recording.h"

#include <set>

namespace flingbn {

/// A stretch of a recording that becomes one trial.
struct Epoch {
    Stretch stretch;
    Stretch context;  ///< The unbroken stretch around it, which a filter may draw on.
    double start = 0; ///< The time of its first sample, in seconds.
    std::string event;
};

/// How recordings are cut. With neither a window nor a length, a continuous recording is taken whole.
struct Cutting {
    std::set<std::string> events; ///< Empty for all.
    std::optional<Interval> window;
    std::optional<double> length;
};

struct CutRecording {
    std::vector<Epoch> epochs;
    int unusable = 0; ///< Epochs that would span a gap or an end of the recording.
};

/// What lies between the gaps, in order.
std::vector<Stretch> unbrokenStretches(const Recording& recording);

CutRecording cutRecording(const Recording& recording, const Cutting& cutting);

/// The names among `names` that `wanted` stands for: itself, or else all that have it as a part between slashes or as
/// their first word, whatever the case and spacing. So "S1" is "Stimulus/S  1", and "S2" is "S2 match" and "S2
/// nomatch".
std::vector<std::string> matchingEvents(const std::vector<std::string>& names, const std::string& wanted);

} // namespace flingbn
