#pragma once

#include "core/data/curve_set.h"
#include "core/data/input_settings.h"
#include "core/io/tables/time_label.h"

namespace flingbn {

/// Some labels on one axis.
struct TimeScale {
    /// For each label: its time, missingValue if the settings leave it out, or nothing if it has no place.
    std::vector<std::optional<double>> times;
    std::string unit;
    bool byAppearance = false; ///< Whether the words say nothing, so that only their order was used.
    bool assumed = false;      ///< Whether any time is more than its label spells out.
};

/// Gives times to labels that are neither dates nor clock times. `besideNumbers` says that plain numbers share their
/// column. Mixed units are brought to the smallest, and a baseline is 0. Labels that would fall on one time by accident
/// have none.
TimeScale placeLabels(std::span<const std::string> labels, bool besideNumbers, std::span<const NamedValue> timeOf);

/// The user's time for a label, or missingValue if it is to be left out. Throws an Error if it is no number.
std::optional<double> givenTime(std::string_view label, std::span<const NamedValue> timeOf);

/// The labels with their times, in order of time, for showing and for notices.
std::vector<NamedValue> labelledTimes(std::span<const std::string> labels, const TimeScale& scale);

} // namespace flingbn
