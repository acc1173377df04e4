#include "core/data/input_fields.h"

#include "core/data/error.h"
#include "core/data/number_text.h"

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
        const auto band = std::ranges::find(namedBands(), given, &NamedBand::name);
        if (member == &Settings::band && band != namedBands().end()) {
            s.band = band->hertz;
            return;
        }
        const std::size_t colon = given.find(':');
        const auto from = parseNumber(given.substr(0, colon));
        const auto to = colon == std::string::npos ? std::nullopt : parseNumber(given.substr(colon + 1));
        if (!from || !to || *from >= *to) {
            refuse(std::string(valueName) + ", two numbers with the smaller first", given);
        }
        s.*member = Interval{*from, *to};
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
            values.push_back(escaped(texts[i], '=') + "=" + texts[i + 1]);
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

} // namespace

const std::vector<InputField>& inputFields() {
    static const std::vector<InputField> fields = {
        text("subject", "COLUMN", &Settings::subject, "What tells subjects apart: a column, file or folder"),
        text("time", "COLUMN", &Settings::time, "The column of times, or header if each time has its own column"),
        text("group", "COLUMN", &Settings::group, "What gives the groups: a column, folder, event or none"),
        pairs("assign", "NAME=GROUP", &Settings::assignedGroups, "Put a file or subject in a group; may be repeated"),
        list("variables", &Settings::variables, "The variables or channels to use"),
        pairs("where", "COLUMN=VALUE", &Settings::where, "Keep only these rows or subjects; may be repeated"),
        text("positions", "FILE", &Settings::positions, "A file of electrode positions"),
        text("name-column", "COLUMN", &Settings::nameColumn,
             "With a row for each value: the column naming the variable"),
        text("value-column", "COLUMN", &Settings::valueColumn, "With a row for each value: the column holding it"),
        text("sheet", "NAME", &Settings::sheet, "The sheet of a workbook"),
        text("encoding", "NAME", &Settings::encoding, "The encoding of a text table, such as windows-1252"),
        list("missing", &Settings::missingCodes, "Further codes that mean a missing value, such as -99"),
        choice("decimal", &Settings::decimalMark, "point", "comma", "The decimal mark"),
        choice("dates", &Settings::dateOrder, "day-first", "month-first", "How to read a date such as 01/02/2024"),
        list("events", &Settings::events, "The events or conditions whose epochs are used"),
        range("epoch", "START:END", &Settings::epoch, "The epoch, in seconds from each event"),
        positive("segment", "SECONDS", &Settings::segment, "Cut recordings into pieces of this length"),
        choice("sample", &Settings::sample, "averages", "trials", "Average each person's epochs, or use every epoch"),
        positive("reject-above", "MICROVOLTS", &Settings::rejectAbove, "Drop epochs with a larger peak-to-peak range"),
        toggle("reject-flat", &Settings::rejectFlat, "Drop epochs with a flat channel"),
        list("reference", &Settings::reference, "Re-reference to these channels, or to average"),
        range("band", "LOW:HIGH", &Settings::band, "Band-pass in Hz, or delta, theta, alpha, beta or gamma"),
        positive("resample", "HZ", &Settings::resample, "Resample to this rate"),
        range("baseline", "START:END", &Settings::baseline, "Subtract each curve's mean over these times"),
        choice("time-origin", &Settings::timeOrigin, "first-visit", "shared", "Where each subject's time starts"),
        range("window", "START:END", &Settings::window, "Keep only these times"),
        list("log", &Settings::logVariables, "Take the natural logarithm of these variables"),
        positive("min-visits", "N", &Settings::minVisits, "Leave out subjects with fewer visits"),
        list("covariates", &Settings::covariates, "Regress these columns out of every variable"),
    };
    return fields;
}

void applyArgument(InputSettings& settings, const InputField& field, const std::string& argument) {
    try {
        field.set(settings, field.kind == Kind::List    ? splitEscaped(argument, ',', std::string::npos)
                            : field.kind == Kind::Pairs ? splitEscaped(argument, '=', 2)
                                                        : Texts{argument});
    } catch (const Error& error) {
        throw Error("--" + field.name + " " + error.what());
    }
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

InputSettings withoutPreparation(InputSettings settings) {
    settings.rejectAbove = settings.resample = std::nullopt;
    settings.band = settings.baseline = settings.window = std::nullopt;
    settings.reference = settings.logVariables = settings.covariates = Texts();
    settings.rejectFlat = false;
    settings.timeOrigin = TimeOrigin::Guess;
    settings.minVisits.reset();
    return settings;
}

void chooseOnly(InputSettings& settings, const Texts& variables) {
    settings.variables = variables;
    std::erase_if(settings.logVariables,
                  [&](const std::string& name) { return std::ranges::count(variables, name) == 0; });
}

void requireRisingRanges(const InputSettings& settings) {
    for (const auto& [range, name] :
         {std::pair(settings.epoch, "epoch"), std::pair(settings.band, "band"),
          std::pair(settings.baseline, "baseline"), std::pair(settings.window, "time window")}) {
        if (range && range->from >= range->to) {
            throw Error(std::string("The ") + name + " must end after it starts.");
        }
    }
}

const std::vector<NamedBand>& namedBands() {
    static const std::vector<NamedBand> bands = {
        {"delta", {1, 4}}, {"theta", {4, 8}}, {"alpha", {8, 12.5}}, {"beta", {13, 30}}, {"gamma", {30, 45}}};
    return bands;
}

} // namespace flingbn
