#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

struct Interval {
    double from = 0;
    double to = 0;
    bool operator==(const Interval&) const = default;
};

/// Stands for the time axis among the variables that are given labels and units.
inline constexpr const char* timeAxisKey = "(time)";

struct NamedValue {
    std::string name;
    std::string value;
    bool operator==(const NamedValue&) const = default;
};

enum class DecimalMark { Guess, Point, Comma };
enum class DateOrder { Guess, DayFirst, MonthFirst };

enum class TimeOrigin {
    Guess,      ///< Dates count from the first visit, and numbers stay as written.
    FirstVisit, ///< Each subject's first visit is time 0.
    Shared,     ///< Numbers stay as written, and dates count from the earliest in the data.
};

/// What one member of the sample is, for recordings.
enum class SampleUnit {
    Guess,    ///< Trials if the recordings are of one person, otherwise averages.
    Averages, ///< The mean of each person's trials.
    Trials,
};

/// What a text table or a workbook holds.
enum class TableKind { Guess, Curves, Recording };

/// The files to read and every choice in reading and preparing them. Whatever is left empty is guessed or skipped, and
/// the same value always gives the same curves.
struct InputSettings {
    std::vector<std::string> paths; ///< Files, folders and archives.

    std::vector<std::string> variables; ///< Columns or channels. If empty: all curves of a table, or all EEG channels.
    std::string subject;                ///< Columns joined by "+", or "file", "sheet" or "folder".
    std::string group;                  ///< A column, "folder", "event" or "none".
    std::vector<NamedValue> assignedGroups; ///< A file's or subject's name and its group, overriding `group`.
    /// Column and value. A row or subject is kept if, in each column named, it has one of the values given.
    std::vector<NamedValue> where;
    std::string positions;          ///< A file of electrode positions.
    std::vector<NamedValue> labels; ///< A variable, and what figures and reports call it.
    std::vector<NamedValue> units;  ///< A variable, and its unit before any logarithm.

    // Tables
    /// Columns joined by "+"; "header" where there is a column for each time; "file" or "sheet"; or "row" for their
    /// order.
    std::string time;
    std::string nameColumn;             ///< With a row for each value, the columns that name the variable; or "none".
    std::string valueColumn;            ///< With a row for each value, the column that holds it.
    std::string unitColumn;             ///< Or "none".
    std::vector<NamedValue> timeOf;     ///< A label or header, and its time or "none".
    std::vector<NamedValue> variableOf; ///< A header, and the variable whose values it has at one time.
    std::vector<std::string> joined;    ///< Tables with a row for each subject.
    bool averageRepeats = false;        ///< Even where a column tells them apart.
    bool mergeIds = false;              ///< Whether letter case and leading zeros are ignored in ids.
    std::optional<int> headerLine;
    std::optional<int> headerRows;
    std::string sheet; ///< Or "all".
    std::string encoding;
    std::vector<std::string> missingCodes;
    DecimalMark decimalMark = DecimalMark::Guess;
    DateOrder dateOrder = DateOrder::Guess;

    // Tables and arrays that are recordings
    TableKind tableKind = TableKind::Guess;
    std::optional<double> rate;    ///< Hz, in place of what the file says.
    std::string signal;            ///< An array of a MAT or npz file, or a stream of an XDF file.
    std::vector<std::string> axes; ///< For each axis of the array: "subject", "trial", "channel" or "time".

    // Recordings
    std::optional<double> scale;         ///< Multiplies every voltage.
    std::vector<std::string> eventsFrom; ///< Channels, or columns of events.tsv.
    std::optional<int> triggerMask;      ///< The bits of a trigger channel that count.
    std::vector<NamedValue> pools;       ///< An event's name, and the group that its epochs go to.
    std::vector<std::string> events;
    std::optional<Interval> epoch; ///< Seconds from the event, the end not included.
    std::optional<double> segment; ///< Cut into pieces of this many seconds instead.
    SampleUnit sample = SampleUnit::Guess;
    std::optional<double> rejectAbove; ///< Drop epochs in which a channel spans more microvolts than this.
    bool rejectFlat = false;           ///< Drop epochs in which a channel never changes.

    std::vector<NamedValue> badChannels;  ///< A person, and a channel that is bad in all of their recordings.
    std::vector<NamedValue> badStretches; ///< A file, and "FROM:TO" in seconds. Epochs that overlap it are dropped.

    // Evenly sampled curves, in the order applied
    /// Channels to rebuild from the others; "bad" for those marked bad, and "auto" for suspect ones too.
    std::vector<std::string> interpolate;
    bool removeBlinks = false;
    std::vector<NamedValue> components; ///< A person, and the components to remove ("1,3" or "none"), from 1.
    std::vector<std::string> reference; ///< Channels whose mean is subtracted from all, or "average".
    bool laplacian = false;
    bool standardRegions = false;
    std::vector<NamedValue> regions; ///< A name, and its channels with commas between them.
    std::optional<double> notch;     ///< Hz
    std::optional<Interval> band;    ///< Hz. A band from 0 is a low-pass filter.
    bool envelope = false;
    std::optional<double> resample;   ///< Hz
    std::optional<Interval> baseline; ///< The times whose mean is subtracted from each curve.

    // Any curves, in the order applied
    std::vector<std::string> excluded; ///< Subjects or people.
    TimeOrigin timeOrigin = TimeOrigin::Guess;
    std::optional<Interval> window; ///< The times kept, both ends included.
    std::vector<std::string> logVariables;
    std::optional<int> minVisits;
    std::vector<std::string> covariates; ///< Regressed out of every variable.

    // Roles
    std::vector<std::string> fixed;      ///< Traits and arms, which can only be causes.
    std::vector<std::string> inputs;     ///< Doses, meals and stimuli.
    std::vector<std::string> responsive; ///< Inputs that are adjusted to the subject's state.
    std::vector<std::string> outcome;    ///< A time and a status, or one value at the end.
    std::vector<std::string> ratings;    ///< If not given they are recognised; "none" for no variable.
    std::vector<std::string> counts;     ///< Likewise.
    std::vector<NamedValue> ratingOrder; ///< A variable, and its words from lowest to highest with commas between.
    std::vector<NamedValue> limits;      ///< A variable, and its limit of detection.

    // Brain regions
    std::string sources;   ///< "atlas", or a file of regions.
    std::string leadField; ///< A file to use in place of the head model.

    bool operator==(const InputSettings&) const = default;
};

/// The settings that read the same curves, but leave them as they are in the files.
InputSettings withoutPreparation(InputSettings settings);

/// Sets the variables, and forgets the logarithms of any others.
void chooseOnly(InputSettings& settings, const std::vector<std::string>& variables);

/// Throws an Error if a range does not rise.
void requireRisingRanges(const InputSettings& settings);

struct NamedBand {
    std::string name;
    Interval hertz;
};

/// "FROM:TO", if it rises.
std::optional<Interval> parseInterval(std::string_view text);
/// The same, or a band's name.
std::optional<Interval> parseBand(std::string_view text);
/// "alpha", or "1-30 Hz".
std::string bandName(Interval hertz);

bool repairsBadChannels(const InputSettings& settings);

/// Delta to gamma.
const std::vector<NamedBand>& namedBands();

} // namespace flingbn
