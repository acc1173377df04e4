#pragma once

#include "core/data/input_settings.h"

#include <optional>
#include <string>
#include <vector>

namespace flingbn {

enum class ColumnRole { Ignored, Variable, Subject, Time, Group, Covariate, VariableName, Value };

struct ColumnPreview {
    std::string name;
    ColumnRole role = ColumnRole::Ignored;
    std::vector<std::string> firstCells;
};

/// A variable or channel that could be used.
struct OfferedVariable {
    std::string name;
    bool chosen = false;
    std::string remark; ///< Why it is left out unless asked for; empty if it is not.
};

/// A property of subjects, which can give groups, filter subjects or be regressed out.
struct OfferedAttribute {
    std::string name;
    std::vector<std::string> values; ///< Empty if there are too many to be groups.
};

struct EventCount {
    std::string name;
    long long count = 0;
    double shortestDuration = 0; ///< Seconds
    double longestRoom = 0;      ///< The most seconds that follow one of them without a gap.
};

struct RecordingPreview {
    std::string name;
    std::string person;
    std::string group;
    double rate = 0;
    long long samples = 0; ///< In each epoch, if it has epochs.
    int epochs = 0;        ///< 0 if it is continuous.
    Interval epochTimes;
};

/// What the inputs hold and how they were understood. Reading fills it as it goes, so after an error it still has
/// what the user needs to put things right.
struct InputPreview {
    std::vector<OfferedVariable> variables;
    std::vector<OfferedAttribute> attributes;
    std::string group; ///< What gives the groups, as InputSettings::group would name it.
    std::vector<std::string> unplaced;
    bool evenlySampled = false; ///< Whether filtering makes sense.

    // Tables
    bool tables = false;
    std::vector<std::string> sheets;
    std::string sheet;
    std::vector<ColumnPreview> columns;
    bool timesInHeader = false;

    // Recordings
    std::vector<RecordingPreview> recordings;
    std::vector<EventCount> events;
    SampleUnit sample = SampleUnit::Guess;
};

} // namespace flingbn
