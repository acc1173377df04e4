#pragma once

#include "core/base/message.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"

#include <optional>
#include <string>
#include <vector>

namespace flingbn {

enum class ColumnRole {
    Ignored,
    Variable,
    Subject,
    Time,
    Group,
    Covariate,
    VariableName,
    Value,
    Unit,
    Fixed,
    Input,
    Outcome
};

struct ColumnPreview {
    std::string name;
    ColumnRole role = ColumnRole::Ignored;
    std::vector<std::string> firstCells;
    bool perSubject = false; ///< Whether it has one value for each subject, and not the same for all.
    ColumnRole suggested = ColumnRole::Ignored; ///< For a column that is not used.
};

/// One of several ways to read a table that make equally good sense.
struct OfferedReading {
    std::string description;
    /// As InputSettings would name them.
    std::string subject;
    std::string time;
    std::string nameColumn;
    std::string valueColumn;
    std::string group;
    std::vector<std::vector<std::array<double, 2>>> curves; ///< A few of one variable, as times and values.
};

/// A variable or channel that could be used.
struct OfferedVariable {
    std::string name;
    bool chosen = false;
    std::string remark; ///< Why it is left out unless asked for; empty if it is not.
    std::optional<Position> position;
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

/// Something in the signals that would mislead a fit.
struct Artefact {
    enum class Kind { WrongUnit, Blinks, SuspectChannels, Hum };

    Kind kind = Kind::Blinks;
    Message message;
    double value = 0; ///< The frequency of the hum, or the factor that would mend the unit.
};

/// An array or a stream in a file that can hold several.
struct OfferedSignal {
    std::string name;
    std::vector<long long> sizes; ///< Of an array's axes that are longer than 1.
};

/// What a file offers to choose from before it can be read as a recording.
struct SignalChoices {
    std::vector<OfferedSignal> offered;
    std::string signal;
    std::vector<std::string> axes;
    bool takesRate = false;
    bool table = false;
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
    /// What was used, as InputSettings would name it.
    std::string subject;
    std::string time;
    std::string nameColumn;
    std::vector<NamedValue> timeOf;     ///< Each label with its time, which is empty if it has none.
    std::vector<NamedValue> variableOf; ///< Each header with its variable, if times are in the headers.
    /// Each column of a few words, with those words from lowest to highest, or nothing if their order is unknown.
    std::vector<NamedValue> ratingOrder;
    std::vector<OfferedReading> readings; ///< To choose from, if none is clearly the best.
    std::string timeUnit;
    bool hasRepeats = false;
    bool hasSimilarIds = false;

    // Recordings
    std::vector<RecordingPreview> recordings;
    SignalChoices choices;
    std::vector<EventCount> events;
    std::vector<std::string> eventSources; ///< What InputSettings::eventsFrom could name.
    std::vector<std::string> eventFields;  ///< What else is known of events, which can give groups.
    bool hasTriggers = false;
    bool poolsUnasked = false; ///< Whether epochs of several events are mixed only because none was chosen.
    std::vector<Artefact> artefacts;
    SampleUnit sample = SampleUnit::Guess;
};

} // namespace flingbn
