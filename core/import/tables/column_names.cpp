#include "core/import/tables/column_names.h"

#include "core/base/text.h"
#include "core/import/tables/cell_values.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

bool keyAmong(std::string_view header, std::string_view list) {
    return std::ranges::count(words(list), nameKey(header)) > 0;
}

// Nearly all of a few texts are times in so many words, such as "Week 4".
bool holdsTimeWords(const Column& column) {
    const auto worded = [](const std::string& text) {
        const std::optional<TimeLabel> label = readTimeLabel(text);
        return label && label->plain && (label->kind != TimeLabel::Kind::Count || !label->word.empty());
    };
    const std::vector<std::string>& texts = column.texts();
    return texts.size() >= 2 && texts.size() <= 500 &&
           3 * std::ranges::count_if(texts, worded) >= 2 * std::ssize(texts);
}

} // namespace

TimeAxis axisNamed(const std::string& header) {
    std::vector<std::string_view> parts = words(header, " _.()[]/");
    if (isOneOf(nameKey(header), {"ms", "msec", "milliseconds", "sec", "seconds"})) {
        parts.insert(parts.begin(), "time");
    }
    if (parts.empty() || !isOneOf(nameKey(parts.front()), {"time", "t", "times", "latency"}) || parts.size() > 2) {
        return {header, {}};
    }
    const std::string unit = parts.size() == 2 ? lowerCase(parts[1]) : "";
    if (isOneOf(unit, {"s", "sec", "secs", "seconds"})) {
        return {"Time", "s"};
    }
    if (isOneOf(unit, {"ms", "msec", "milliseconds"})) {
        return {"Time", "ms"};
    }
    const bool known = isOneOf(unit, {"", "min", "minutes", "h", "hours", "d", "days", "weeks", "months", "years"});
    return known ? TimeAxis{"Time", unit} : TimeAxis{header, {}};
}

bool holdsDatesOrClocks(const Column& column) {
    const auto first =
        std::ranges::find_if(column.texts(), [](const std::string& text) { return !meansMissing(text, {}); });
    const std::optional<TimeLabel> label = first == column.texts().end() ? std::nullopt : readTimeLabel(*first);
    return label && (label->kind == TimeLabel::Kind::Date || label->kind == TimeLabel::Kind::Clock);
}

bool holdsKind(const Column& column, TimeLabel::Kind kind) {
    return holdsDatesOrClocks(column) &&
           std::ranges::any_of(
               std::span(column.texts()).first(std::min<std::size_t>(3, column.texts().size())),
               [&](const auto& text) { return readTimeLabel(text).value_or(TimeLabel()).kind == kind; });
}

bool saysTimes(const Column& column) {
    const auto first = std::span(column.texts()).first(std::min<std::size_t>(20, column.texts().size()));
    return std::ranges::all_of(first, [](const auto& text) { return meansMissing(text, {}); }) ||
           std::ranges::any_of(first, [](const auto& text) { return readTimeLabel(text).has_value(); }) ||
           !std::isnan(column.number(0));
}

double secondsOfHeader(const std::string& header) {
    const std::string lower = lowerCase(header);
    double seconds = nameKey(header) == "quarter" ? 3 * secondsPerUnit("months") : 0;
    std::ranges::for_each(words(lower, " _.()[]"), [&](std::string_view word) {
        seconds = std::max(seconds, secondsPerUnit(timeUnitOf(word)));
    });
    return seconds;
}

std::string columnPhrase(const Column& column) {
    return column.describesFile ? "the " + column.name : "the column " + inQuotes(column.name);
}

int timeRank(const Column& column) {
    const std::string key = nameKey(column.name);
    if ((axisNamed(column.name).name == "Time" && !key.starts_with("latency")) ||
        keyAmong(key, "timepoint zeit temps tiempo")) {
        return NamesTime;
    }
    const auto isUnit = [](std::string_view word) {
        word.remove_suffix(word.size() > 3 && word.ends_with('s') ? 1 : 0);
        return keyAmong(word, "day week month year hour minute second tag woche");
    };
    if (isUnit(key)) {
        return NamesUnit;
    }
    if (holdsDatesOrClocks(column)) {
        return HoldsTimes;
    }
    if (keyAmong(key, "visit visitnum visitnumber occasion wave cycle sample samplenum frame period session date "
                      "latency timestamp "
                      "redcapeventname eventname quarter avisitn")) {
        return CountsVisits;
    }
    const std::string lower = lowerCase(column.name);
    const auto timely = [&](std::string_view word) { return isUnit(word) || isOneOf(word, {"time", "visit", "date"}); };
    return key == "age"                                                                      ? MayBeTime
           : std::ranges::any_of(words(lower, " _.-()[]"), timely) || holdsTimeWords(column) ? HintsAtTime
                                                                                             : 0;
}

int variableNameRank(const Column& column) {
    const bool text = !column.texts().empty();
    if (keyAmong(
            column.name,
            "variable var variablename parameter param paramcd channel electrode sensor sensorposition measure test "
            "testname analyte marker biomarker feature item itemid region roi gene indicator indicatorname "
            "seriesname") ||
        nameKey(column.name).ends_with("testcd")) {
        return text ? 3 : 2;
    }
    return text && keyAmong(column.name, "name key label") ? 1 : 0;
}

int valueRank(std::string_view header) {
    return nameKey(header) == "valuenum" || nameKey(header).ends_with("stresn") ? 3
           : keyAmong(header, "value values sensorvalue aval wert")             ? 2
           : keyAmong(header, "val result measurement reading amplitude voltage") || nameKey(header).ends_with("orres")
               ? 1
               : 0;
}

bool namesUnits(std::string_view header) {
    return keyAmong(header, "unit units uom valueuom avalu einheit resultunit resultunits") ||
           nameKey(header).ends_with("stresu");
}

bool namesTrials(std::string_view header) {
    return keyAmong(header, "trial trialnumber epoch");
}

bool namesReplicates(std::string_view header) {
    return keyAmong(header,
                    "rep replicate replication repeat repetition reading duplicate attempt run measurementnumber");
}

bool namesSites(std::string_view header) {
    return keyAmong(header, "site siteid centre center centreid centerid hospital clinic study studyid school family "
                            "familyid household hhid "
                            "cage country lab");
}

bool endsLikeId(std::string_view header) {
    const std::string key = nameKey(header);
    const auto ends = [&](std::string_view end) { return key.ends_with(end); };
    return subjectHeaderRank(header) > 0 ||
           (ends("id") && std::ranges::none_of(words("acid lipid fluid covid oid valid mid grid itemid"), ends));
}

bool namesPartsOfTime(std::string_view header) {
    return keyAmong(
        header,
        "beep beepno beepnumber prompt signal quarter month day hour minute week timeofday slot semester trimester");
}

bool namesPartsOfDates(std::string_view header) {
    return keyAmong(header, "year quarter month week day weekday dayofweek dayofyear doy dow hour minute");
}

bool namesOutcomes(std::string_view header) {
    return keyAmong(header,
                    "outcome status event died death dead deceased relapse censored futime followed followup survival");
}

bool namesBookkeeping(std::string_view header) {
    const std::string lower = lowerCase(header);
    return lower.ends_with("_complete") || lower.starts_with("redcap_repeat_") || lower == "complete?" ||
           lower.starts_with("complete?-") || (header.size() == 5 && header.ends_with("SEQ"));
}

} // namespace flingbn
