#include "core/import/tables/row_times.h"

#include "core/data/error.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/dates.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

bool isDate(std::string_view text) {
    return dateSeconds(text, DateOrder::DayFirst) || dateSeconds(text, DateOrder::MonthFirst);
}

DateOrder orderOf(const Column& column) {
    int onlyDayFirst = 0;
    int onlyMonthFirst = 0;
    std::string doubtful;
    for (const std::string& text : column.texts()) {
        const auto dayFirst = dateSeconds(text, DateOrder::DayFirst);
        const auto monthFirst = dateSeconds(text, DateOrder::MonthFirst);
        onlyDayFirst += dayFirst && !monthFirst ? 1 : 0;
        onlyMonthFirst += monthFirst && !dayFirst ? 1 : 0;
        if (dayFirst != monthFirst && doubtful.empty()) {
            doubtful = text;
        }
    }
    if (onlyDayFirst + onlyMonthFirst == 0 && !doubtful.empty()) {
        throw Error("In the column " + inQuotes(column.name) + ", " + inQuotes(doubtful) +
                    " could have the day or the month first. Choose the order of dates (--dates day-first or --dates "
                    "month-first).");
    }
    return onlyMonthFirst > onlyDayFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
}

// Visits are often written "V1" or "week 12". The word must be the same in every cell, or the numbers mean different
// things.
std::optional<double> numberAfterWord(const std::string& text, std::string& word) {
    const std::size_t digit = std::min(text.find_first_of("0123456789"), text.size());
    const std::string own = nameKey(text.substr(0, digit));
    const std::optional<double> number = parseNumber(text.substr(digit));
    if (number && word.empty()) {
        word = own;
    }
    return own == word && text.find('-') == std::string::npos ? number : std::nullopt;
}

} // namespace

bool holdsDatesOrClocks(const Column& column) {
    const auto first =
        std::ranges::find_if(column.texts(), [](const std::string& text) { return !meansMissing(text, {}); });
    return first != column.texts().end() && (clockSeconds(*first) || isDate(*first));
}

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

RowTimes readTimes(const Table& table, int index, const InputSettings& settings) {
    const Column& column = table.columns[index];
    RowTimes times{{}, axisNamed(column.name)};
    times.dates = std::ranges::any_of(column.texts(), isDate);
    const bool clocks = !times.dates && holdsDatesOrClocks(column);
    if (times.dates || clocks) {
        times.axis = {"Time", clocks ? "h" : "days"};
        times.perUnit = clocks ? 3600 : 86'400;
    }
    const DateOrder order =
        times.dates && settings.dateOrder == DateOrder::Guess ? orderOf(column) : settings.dateOrder;
    std::vector<std::optional<double>> ofText;
    std::string word;
    for (const std::string& text : column.texts()) {
        ofText.push_back(meansMissing(text, settings.missingCodes) ? missingValue
                         : times.dates                             ? dateSeconds(text, order)
                         : clocks                                  ? clockSeconds(text)
                                                                   : numberAfterWord(text, word));
    }
    times.ofRow.reserve(table.rowCount());
    for (int row = 0; row < table.rowCount(); ++row) {
        const int text = column.textIndex(row);
        // A code such as -1 for an unknown measurement can be a perfectly good time.
        const std::optional<double> time = text >= 0 ? ofText[text] : column.number(row);
        if (!time || (text < 0 && !std::isnan(*time) && (times.dates || clocks))) {
            throw Error("The time " + inQuotes(column.display(row)) + " in the column " + inQuotes(column.name) +
                        " on " + table.place(row) +
                        (times.dates ? " is not a date like the others."
                         : clocks    ? " is not hours:minutes like the others."
                                     : " is not a number, a date or hours:minutes.") +
                        " Correct it, or choose another column for time (--time).");
        }
        times.ofRow.push_back(*time);
    }
    // A spreadsheet's dates that lost their format are days since 1900.
    const auto serial = [](double time) { return std::isnan(time) || (time > 20'000 && time < 80'000); };
    if (column.texts().empty() && nameKey(column.name).find("date") != std::string::npos &&
        std::ranges::all_of(times.ofRow, serial)) {
        times.dates = true;
        times.axis = {"Time", "days"};
    }
    return times;
}

} // namespace flingbn
