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
    std::vector<NamedValue> groupNames;     ///< A group as the files have it, and what it is called.
    /// A column, and a value, a range "FROM:TO", or one of < <= > >= != and a value. A row or subject is kept if, in
    /// each column named, it passes every comparison and has one of any values or ranges.
    std::vector<NamedValue> where;
    std::vector<NamedValue> whereFirst; ///< The same for each subject's first visit, keeping the whole subject.
    std::string positions;              ///< A file of electrode positions.
    std::vector<NamedValue> labels;     ///< A variable, and what figures and reports call it.
    std::vector<NamedValue> units;      ///< A variable, and its unit before any logarithm.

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
    std::string timeFrom;               ///< A column with each subject's date or time of origin.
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
    std::vector<std::string> eventsFrom; ///< Channels, or columns of events.tsv or trialinfo.
    std::optional<int> triggerMask;      ///< The bits of a trigger channel that count.
    std::vector<NamedValue> pools;       ///< An event's name, and the group that its epochs go to.
    std::vector<std::string> events;
    std::optional<Interval> epoch; ///< Seconds from the event, the end not included.
    std::optional<double> segment; ///< Cut into pieces of this many seconds instead.
    SampleUnit sample = SampleUnit::Guess;
    std::optional<double> rejectAbove; ///< Drop epochs in which a channel spans more microvolts than this.
    bool rejectOutliers = false;       ///< The same, with a threshold from each person's own epochs.
    bool rejectFlat = false;           ///< Drop epochs in which a channel never changes.

    std::vector<NamedValue> badChannels;  ///< A file or a person, and a channel that is bad there.
    std::vector<NamedValue> badStretches; ///< A file, and "FROM:TO" in seconds. Epochs that overlap it are dropped.

    // Evenly sampled curves, in the order applied
    /// Channels to rebuild from the others; "bad" for those marked bad, and "auto" for suspect ones too.
    std::vector<std::string> interpolate;
    bool removeBlinks = false;
    std::vector<NamedValue> components; ///< A person, and the components to remove ("1,3" or "none"), from 1.
    /// A person, and the map of a component to remove: "CHANNEL:WEIGHT" for each channel, with commas between.
    std::vector<NamedValue> componentMaps;
    std::vector<std::string> removeAlso; ///< "heart" and "muscle", besides the eyes.
    std::vector<std::string> reference;  ///< Channels whose mean is subtracted from all, or "average".
    bool laplacian = false;
    bool standardRegions = false;
    std::vector<NamedValue> regions; ///< A name, and its channels with commas between them.
    std::optional<double> notch;     ///< Hz
    std::optional<double> highPass;  ///< Hz
    std::optional<Interval> band;    ///< Hz. A band from 0 is a low-pass filter.
    bool envelope = false;
    std::optional<double> resample;   ///< Hz
    std::optional<Interval> baseline; ///< The times whose mean is subtracted from each curve.

    // Any curves, in the order applied
    std::vector<std::string> excluded;   ///< Subjects or people.
    std::vector<NamedValue> excludedFor; ///< A subject or person, and the reason.
    std::string excludeFile;             ///< A name on each line, and perhaps a reason.
    TimeOrigin timeOrigin = TimeOrigin::Guess;
    std::vector<NamedValue> missingIn;   ///< A variable, and its own codes with commas between them.
    std::vector<NamedValue> plausible;   ///< A variable, and "FROM:TO". Other values are missing.
    std::vector<NamedValue> conversions; ///< A variable, and "FACTOR" or "FACTOR,OFFSET".
    std::vector<NamedValue> repeats;     ///< A variable, and how its values at one visit combine.
    std::optional<double> mergeWithin;   ///< Draws so soon after the first of them are one visit.
    std::optional<Interval> window;      ///< The times kept, both ends included.
    std::optional<int> minVisits;
    std::vector<NamedValue> required; ///< Like `where`, for the columns of the table of subjects.
    bool completePairs = false;       ///< Keep only people who are left in every group.
    std::vector<std::string> logVariables;
    std::vector<std::string> covariates; ///< Regressed out of every measurement.
    std::vector<std::string> categories; ///< Covariates whose numbers are codes. If not given they are recognised.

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

/// The settings that read the same subjects' curves, but leave them as they are in the files.
InputSettings withoutPreparation(InputSettings settings);

/// Sets the variables, and forgets the logarithms, conversions and rules for repeats of any others.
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

/// Whether the band is a cleaning filter, such as 1 to 40 Hz, and not the choice of a rhythm.
bool isBroad(Interval hertz);

/// The value that goes with a name, in any letter case; the last if there are several, or null.
const std::string* valueFor(const std::vector<NamedValue>& pairs, std::string_view name);

bool repairsBadChannels(const InputSettings& settings);

/// Delta to gamma.
const std::vector<NamedBand>& namedBands();

} // namespace flingbn
