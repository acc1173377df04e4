#include "core/io/input_fields.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

using Kind = InputField::Kind;
using Settings = InputSettings;
using Texts = std::vector<std::string>;

[[noreturn]] void refuse(const std::string& expected, const std::string& given) {
    throw Error("takes " + expected + ", not \"" + given + "\".");
}

InputField text(const char* name, const char* valueName, std::string Settings::* member, const char* help) {
    const auto get = [=](const Settings& s) { return (s.*member).empty() ? Texts() : Texts{s.*member}; };
    return {name, Kind::Text, valueName, help, get, [=](Settings& s, const Texts& t) { s.*member = t.at(0); }};
}

InputField list(const char* name, Texts Settings::* member, const char* help) {
    const auto set = [=](Settings& s, const Texts& t) { (s.*member).insert((s.*member).end(), t.begin(), t.end()); };
    return {name, Kind::List, "A,B", help, [=](const Settings& s) { return s.*member; }, set};
}

InputField pairs(const char* name, const char* valueName, std::vector<NamedValue> Settings::* member,
                 const char* help) {
    const auto get = [=](const Settings& s) {
        Texts texts;
        for (const NamedValue& pair : s.*member) {
            texts.insert(texts.end(), {pair.name, pair.value});
        }
        return texts;
    };
    const auto set = [=](Settings& s, const Texts& t) {
        if (t.size() % 2 != 0) {
            refuse(valueName, t.back());
        }
        for (std::size_t i = 0; i < t.size(); i += 2) {
            (s.*member).push_back({t[i], t[i + 1]});
        }
    };
    return {name, Kind::Pairs, valueName, help, get, set};
}

InputField criteria(const char* name, std::vector<NamedValue> Settings::* member, const char* help) {
    InputField field = pairs(name, "COLUMN=VALUE", member, help);
    field.compares = true;
    return field;
}

template <typename T>
InputField positive(const char* name, const char* valueName, std::optional<T> Settings::* member, const char* help) {
    const auto get = [=](const Settings& s) { return s.*member ? Texts{numberText(*(s.*member))} : Texts(); };
    const auto set = [=](Settings& s, const Texts& t) {
        const double value = parseNumber(t.at(0)).value_or(0);
        if (value <= 0 || value > 1e9 || static_cast<T>(value) != value) {
            refuse(std::is_integral_v<T> ? "a whole number above 0" : "a number above 0", t[0]);
        }
        s.*member = static_cast<T>(value);
    };
    return {name, Kind::Number, valueName, help, get, set};
}

InputField range(const char* name, const char* valueName, std::optional<Interval> Settings::* member,
                 const char* help) {
    const auto get = [=](const Settings& s) {
        return s.*member ? Texts{numberText((s.*member)->from) + ":" + numberText((s.*member)->to)} : Texts();
    };
    const auto set = [=](Settings& s, const Texts& t) {
        const std::string& given = t.at(0);
        s.*member = member == &Settings::band ? parseBand(given) : parseInterval(given);
        if (!(s.*member)) {
            refuse(std::string(valueName) + ", two numbers with the smaller first", given);
        }
    };
    return {name, Kind::Range, valueName, help, get, set};
}

// The enumeration's values are Guess and then the two that are named.
template <typename Enum>
InputField choice(const char* name, Enum Settings::* member, const std::string& first, const std::string& second,
                  const char* help) {
    const auto get = [=](const Settings& s) {
        return s.*member == Enum::Guess ? Texts() : Texts{static_cast<int>(s.*member) == 1 ? first : second};
    };
    const auto set = [=](Settings& s, const Texts& t) {
        if (!t.at(0).empty() && t[0] != first && t[0] != second) {
            refuse(first + " or " + second, t[0]);
        }
        s.*member = static_cast<Enum>(t[0].empty() ? 0 : t[0] == first ? 1 : 2);
    };
    return {name, Kind::Text, first + "|" + second, help, get, set};
}

InputField toggle(const char* name, bool Settings::* member, const char* help) {
    const auto get = [=](const Settings& s) { return Texts(s.*member ? 1 : 0); };
    return {name, Kind::Switch, "", help, get, [=](Settings& s, const Texts&) { s.*member = true; }};
}

// Splits into at most `most` parts. Within those that a separator could end, a backslash protects it or a backslash.
Texts splitEscaped(const std::string& text, char separator, std::size_t most) {
    Texts parts(1);
    for (std::size_t i = 0; i < text.size(); ++i) {
        const bool splitting = parts.size() < most;
        if (splitting && text[i] == separator) {
            parts.emplace_back();
            continue;
        }
        if (splitting && text[i] == '\\' && (text[i + 1] == separator || text[i + 1] == '\\')) {
            ++i;
        }
        parts.back() += text[i];
    }
    return parts;
}

// "age>=50" is the pair of "age" and ">=50". A sign that stands before a plain = belongs to the column's name.
Texts splitComparison(const std::string& text) {
    Texts parts = splitEscaped(text, '=', 2);
    const std::string left = parts.front();
    const std::size_t sign = left.find_last_of(parts.size() == 1 ? "<>" : "<>!");
    if (sign == std::string::npos || (parts.size() == 2 && sign + 1 < left.size())) {
        return parts;
    }
    return {left.substr(0, sign), left.substr(sign) + (parts.size() == 2 ? "=" + parts[1] : "")};
}

std::string escaped(const std::string& text, char separator) {
    std::string result;
    for (const char c : text) {
        if (c == separator || c == '\\') {
            result += '\\';
        }
        result += c;
    }
    return result;
}

Texts flagValues(const InputField& field, const Texts& texts) {
    Texts values;
    if (field.kind == Kind::Pairs) {
        for (std::size_t i = 0; i < texts.size(); i += 2) {
            const std::string name = escaped(texts[i], '=');
            const bool bare = field.compares && splitComparison(name + texts[i + 1]) == Texts{texts[i], texts[i + 1]};
            values.push_back(name + (bare ? "" : "=") + texts[i + 1]);
        }
    } else if (field.kind == Kind::List && !texts.empty()) {
        values.push_back(escaped(texts.front(), ','));
        for (std::size_t i = 1; i < texts.size(); ++i) {
            values.back() += "," + escaped(texts[i], ',');
        }
    } else {
        values = texts;
    }
    return values;
}

std::vector<InputField> readingFields() {
    return {
        text("subject", "COLUMN", &Settings::subject,
             "What tells subjects apart: a column, several as site+id, file, sheet or folder"),
        text("time", "COLUMN", &Settings::time,
             "The column of times, several as date+clock, header if each time has its own column, file, sheet or row"),
        text("group", "COLUMN", &Settings::group, "What gives the groups: a column, folder, event or none"),
        pairs("assign", "NAME=GROUP", &Settings::assignedGroups, "Put a file or subject in a group; may be repeated"),
        list("variables", &Settings::variables, "The variables or channels to use"),
        pairs("group-name", "GROUP=NAME", &Settings::groupNames, "What a group is called; may be repeated"),
        criteria("where", &Settings::where,
                 "Keep only these rows or subjects: sex=f, age>=50, age=40:60 or site!=3; may be repeated"),
        criteria("where-first", &Settings::whereFirst,
                 "Keep the whole of each subject whose first visit meets this; may be repeated"),
        text("positions", "FILE", &Settings::positions, "A file of electrode positions"),
        text("name-column", "COLUMN", &Settings::nameColumn,
             "With a row for each value: the column naming the variable"),
        text("value-column", "COLUMN", &Settings::valueColumn, "With a row for each value: the column holding it"),
        text("unit-column", "COLUMN", &Settings::unitColumn, "With a row for each value: the column of units, or none"),
        pairs("label", "VARIABLE=TEXT", &Settings::labels, "What figures and reports call a variable; may be repeated"),
        pairs("unit", "VARIABLE=UNIT", &Settings::units, "The unit of a variable, or of (time); may be repeated"),
        pairs("time-of", "LABEL=TIME", &Settings::timeOf,
              "The time of a label or header, or none to leave it out; may be repeated"),
        pairs("variable-of", "HEADER=NAME", &Settings::variableOf,
              "With a column for each time: a column's variable; may be repeated"),
        list("join", &Settings::joined, "Tables with a row for each subject, to join by id"),
        toggle("average-repeats", &Settings::averageRepeats,
               "Average values at one time, even if a column tells them apart"),
        toggle("merge-ids", &Settings::mergeIds, "Ignore letter case and leading zeros in ids"),
        positive("header-line", "N", &Settings::headerLine, "The line on which a table's header starts"),
        positive("header-rows", "N", &Settings::headerRows, "How many rows the header has"),
        text("sheet", "NAME", &Settings::sheet, "The sheet of a workbook, the data frame of an R file, or all"),
        text("encoding", "NAME", &Settings::encoding, "The encoding of a text table, such as windows-1252"),
        list("missing", &Settings::missingCodes, "Further codes that mean a missing value, such as -99"),
        choice("decimal", &Settings::decimalMark, "point", "comma", "The decimal mark"),
        choice("dates", &Settings::dateOrder, "day-first", "month-first", "How to read a date such as 01/02/2024"),
        choice("table-holds", &Settings::tableKind, "curves", "recording",
               "Whether a table holds subjects' curves, or is a continuous recording"),
        positive("rate", "HZ", &Settings::rate, "The sampling rate of a table or an array that is a recording"),
        text("signal", "NAME", &Settings::signal, "The array of a MAT or npz file, or the stream of an XDF file"),
        list("axes", &Settings::axes, "What each axis of an array is: subject, trial, channel or time"),
        positive("scale", "FACTOR", &Settings::scale, "Multiply voltages, where a file's unit is wrong"),
        list("events-from", &Settings::eventsFrom,
             "The channels, or the columns of events.tsv or trialinfo, that give events"),
        positive("trigger-mask", "BITS", &Settings::triggerMask, "The bits of a trigger that count, such as 255"),
        pairs("pool", "EVENT=GROUP", &Settings::pools, "Put an event's epochs in a group; may be repeated"),
        list("events", &Settings::events, "The events or conditions whose epochs are used"),
        range("epoch", "START:END", &Settings::epoch, "The epoch, in seconds from each event"),
        positive("segment", "LENGTH", &Settings::segment,
                 "Cut records into pieces of this length: seconds for recordings, and for tables the unit of their "
                 "times (days for dates)"),
        choice("sample", &Settings::sample, "averages", "trials", "Average each person's epochs, or use every epoch"),
    };
}

std::vector<InputField> preparationFields() {
    return {
        positive("reject-above", "MICROVOLTS", &Settings::rejectAbove, "Drop epochs with a larger peak-to-peak range"),
        toggle("reject-outliers", &Settings::rejectOutliers, "Drop epochs whose range is far above the person's usual"),
        toggle("reject-flat", &Settings::rejectFlat, "Drop epochs with a flat channel"),
        pairs("bad-channel", "FILE=CHANNEL", &Settings::badChannels,
              "Mark a channel as bad in a file, or for a person; may be repeated"),
        pairs("bad-stretch", "FILE=START:END", &Settings::badStretches,
              "Drop the epochs that overlap these seconds; may be repeated"),
        list("interpolate", &Settings::interpolate,
             "Rebuild these channels from the others; bad for those marked bad, auto for suspect ones too"),
        toggle("remove-blinks", &Settings::removeBlinks, "Remove each person's eye components, found by ICA"),
        pairs("components", "PERSON=1,3", &Settings::components,
              "With --remove-blinks: remove these components instead, or none; may be repeated"),
        pairs("component-map", "PERSON=A:1,B:0.5", &Settings::componentMaps,
              "With --remove-blinks: remove the component with this map instead; may be repeated"),
        list("remove-also", &Settings::removeAlso, "With --remove-blinks: remove heart or muscle components too"),
        list("reference", &Settings::reference, "Re-reference to these channels, or to average"),
        toggle("laplacian", &Settings::laplacian, "Use the surface Laplacian (current source density)"),
        toggle("scalp-regions", &Settings::standardRegions, "Average the channels into the usual regions"),
        pairs("region", "NAME=A,B", &Settings::regions, "Average these channels into a region; may be repeated"),
        positive("notch", "HZ", &Settings::notch, "Remove mains hum at this frequency and its multiples"),
        positive("high-pass", "HZ", &Settings::highPass, "Remove what is slower than this frequency"),
        range("band", "LOW:HIGH", &Settings::band, "Band-pass in Hz, or delta, theta, alpha, beta or gamma"),
        toggle("envelope", &Settings::envelope, "Use the amplitude envelope of the band"),
        positive("resample", "HZ", &Settings::resample, "Resample to this rate"),
        range("baseline", "START:END", &Settings::baseline, "Subtract each curve's mean over these times"),
        list("exclude", &Settings::excluded, "Leave out these subjects or people"),
        pairs("exclude-for", "NAME=REASON", &Settings::excludedFor, "Leave one out for a reason; may be repeated"),
        text("exclude-file", "FILE", &Settings::excludeFile,
             "Leave out those that a text file lists, each perhaps with a comma and a reason"),
        choice("time-origin", &Settings::timeOrigin, "first-visit", "shared", "Where each subject's time starts"),
        text("time-from", "COLUMN", &Settings::timeFrom, "Count time from this column, such as the date of admission"),
        pairs("missing-in", "VARIABLE=A,B", &Settings::missingIn,
              "Numbers that mean a missing value in one variable or trait; may be repeated"),
        pairs("plausible", "VARIABLE=LOW:HIGH", &Settings::plausible,
              "Values outside this range are missing; may be repeated"),
        pairs("convert", "VARIABLE=FACTOR", &Settings::conversions,
              "Multiply a variable, and add any number after a comma; may be repeated"),
        pairs("repeats", "VARIABLE=RULE", &Settings::repeats,
              "How values at one visit combine: mean, sum, first, last, min or max; may be repeated"),
        positive("merge-within", "TIME", &Settings::mergeWithin, "Draws so soon after the first of them are one visit"),
        range("window", "START:END", &Settings::window, "Keep only these times"),
        list("log", &Settings::logVariables, "Take the natural logarithm of these variables"),
        positive("min-visits", "N", &Settings::minVisits, "Leave out subjects with fewer visits"),
        criteria("require", &Settings::required,
                 "A rule on the table of subjects, such as epochs_kept>=20; may be repeated"),
        toggle("complete-pairs", &Settings::completePairs, "Keep only people who are left in every group"),
        list("covariates", &Settings::covariates, "Regress these columns out of every variable"),
        list("categories", &Settings::categories, "The covariates whose numbers are codes, or none"),
        list("fixed", &Settings::fixed, "Traits and arms: columns with one value for each subject, as causes"),
        list("inputs", &Settings::inputs, "Doses, meals or stimuli, which act from their moment on"),
        list("responsive", &Settings::responsive, "Inputs that are adjusted to the subject's state"),
        list("outcome", &Settings::outcome, "The columns of follow-up time and status, or one value at the end"),
        list("ratings", &Settings::ratings, "The variables that are ratings, or none"),
        list("counts", &Settings::counts, "The variables that are counts, or none"),
        pairs("rating-order", "VARIABLE=A,B", &Settings::ratingOrder,
              "A rating's words, from lowest to highest; may be repeated"),
        pairs("limit", "VARIABLE=VALUE", &Settings::limits, "A variable's limit of detection; may be repeated"),
        text("sources", "atlas|FILE", &Settings::sources,
             "Turn channels into brain regions: the atlas, or a file of name,x,y,z in MNI millimetres"),
        text("lead-field", "FILE", &Settings::leadField,
             "With --sources: a lead field to use in place of the head model"),
    };
}

} // namespace

const std::vector<InputField>& inputFields() {
    static const std::vector<InputField> fields = [] {
        std::vector<InputField> all = readingFields();
        std::ranges::move(preparationFields(), std::back_inserter(all));
        return all;
    }();
    return fields;
}

void applyArgument(InputSettings& settings, const InputField& field, const std::string& argument) {
    field.set(settings, field.kind == Kind::List    ? splitEscaped(argument, ',', std::string::npos)
                        : field.compares            ? splitComparison(argument)
                        : field.kind == Kind::Pairs ? splitEscaped(argument, '=', 2)
                                                    : Texts{argument});
}

std::vector<std::string> inputArguments(const InputSettings& settings) {
    Texts arguments;
    for (const std::string& path : settings.paths) {
        arguments.push_back(path.starts_with('-') ? "./" + path : path);
    }
    for (const InputField& field : inputFields()) {
        const std::string flag = "--" + field.name;
        for (const std::string& value : flagValues(field, field.get(settings))) {
            if (field.kind == Kind::Switch) {
                arguments.push_back(flag);
            } else if (value.starts_with('-')) {
                arguments.push_back(std::string(flag).append("=").append(value));
            } else {
                arguments.insert(arguments.end(), {flag, value});
            }
        }
    }
    return arguments;
}

} // namespace flingbn
