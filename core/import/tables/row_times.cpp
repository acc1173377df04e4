#include "core/import/tables/row_times.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/column_names.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/dates.h"
#include "core/io/tables/row_dates.h"
#include "core/io/tables/time_scale.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <set>
#include <utility>

namespace flingbn {
namespace {

RowTimes ofDates(std::vector<double> seconds, std::vector<Message> notices) {
    return {.ofRow = std::move(seconds),
            .axis = {"Time", "days"},
            .dates = true,
            .perUnit = secondsPerDay,
            .notices = std::move(notices)};
}

RowTimes ofClocks(const Table& table, const Column& column, const InputSettings& settings) {
    RowTimes times{.axis = {"Time", "h"}, .clocks = true, .perUnit = 3600};
    std::vector<std::optional<double>> ofText(column.texts().size());
    std::ranges::transform(column.texts(), ofText.begin(), clockSeconds);
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::optional<double> clock = column.textIndex(row) < 0 ? std::nullopt : ofText[column.textIndex(row)];
        if (!clock && !meansMissing(column.display(row), settings.missingCodes)) {
            throw Error("The time " + inQuotes(column.display(row)) + " in the column " + inQuotes(column.name) +
                        " on " + table.place(row) +
                        " is not hours:minutes like the others. Correct it, or choose another column for time" +
                        flagHint("--time") + ".");
        }
        times.ofRow.push_back(clock.value_or(missingValue));
    }
    return times;
}

Message labelsNotice(const std::string& name, const std::vector<NamedValue>& labels, const TimeScale& scale) {
    std::vector<std::string> parts(labels.size());
    std::ranges::transform(labels, parts.begin(),
                           [](const NamedValue& label) { return label.name + " = " + label.value; });
    return "The labels in " + inQuotes(name) + " were given these times" +
           (scale.unit.empty() ? "" : ", in " + scale.unit) +
           (scale.byAppearance ? ", in order of appearance: " : ": ") + listText(parts, 12) + ". Others can be given" +
           flagHint("--time-of") + ".";
}

// A code such as -1 for an unknown measurement can be a perfectly good time, so numbers are never missing.
RowTimes ofLabels(const Table& table, const Column& column, const InputSettings& settings,
                  std::vector<NamedValue>* shown) {
    RowTimes times{.axis = axisNamed(column.name)};
    std::vector<std::string> labels;
    std::vector<int> labelOfText;
    for (const std::string& text : column.texts()) {
        const int known = labels.size() < 200 ? findName(labels, text) : -1;
        labelOfText.push_back(meansMissing(text, settings.missingCodes) ? -1
                              : known >= 0                              ? known
                                                                        : static_cast<int>(labels.size()));
        labels.insert(labels.end(), labelOfText.back() == std::ssize(labels) ? 1 : 0, text);
    }
    const bool numbers = std::ranges::any_of(std::views::iota(0, table.rowCount()),
                                             [&](int row) { return !std::isnan(column.number(row)); });
    const TimeScale scale = placeLabels(labels, numbers, settings.timeOf);
    std::vector<NamedValue> listed = labelledTimes(labels, scale);
    if (scale.assumed) {
        times.notices.push_back(labelsNotice(column.name, listed, scale));
    }
    std::map<double, double> ofCode;
    for (const auto& [code, label] : column.valueLabels) {
        const double time = ofCode[code] = givenTime(label, settings.timeOf).value_or(code);
        listed.push_back({label, std::isnan(time) ? "none" : numberText(time)});
    }
    if (shown != nullptr && listed.size() <= 200) {
        *shown = std::move(listed);
    }
    times.byAppearance = scale.byAppearance;
    times.axis = scale.unit.empty() ? times.axis : TimeAxis{scale.unit == "%" ? times.axis.name : "Time", scale.unit};
    times.ofRow.reserve(table.rowCount());
    for (int row = 0; row < table.rowCount(); ++row) {
        const int text = column.textIndex(row);
        const double number = column.number(row);
        const std::optional<double> time =
            text < 0                ? (!std::isnan(number) && ofCode.contains(number) ? ofCode[number] : number)
            : labelOfText[text] < 0 ? missingValue
                                    : scale.times[labelOfText[text]];
        if (!time) {
            throw Error(
                "It is not clear what time " + inQuotes(column.display(row)) + " in the column " +
                inQuotes(column.name) + " on " + table.place(row) + " stands for beside the others. Give it a time" +
                (scale.unit.empty() ? "" : " in " + scale.unit) + ", or none to leave it out" +
                flagHint("--time-of LABEL=TIME") + ". Or choose another column for time" + flagHint("--time") + ".");
        }
        times.ofRow.push_back(*time);
    }
    return times;
}

RowTimes ofColumn(const Table& table, const Column& column, const InputSettings& settings,
                  std::vector<NamedValue>* shown) {
    const auto isDate = [](const std::string& text) {
        return dateSeconds(text, DateOrder::DayFirst) || dateSeconds(text, DateOrder::MonthFirst);
    };
    if (std::vector<Message> notices; std::ranges::any_of(column.texts(), isDate)) {
        std::vector<double> seconds = readDates(table, column, settings, notices);
        return ofDates(std::move(seconds), std::move(notices));
    }
    if (holdsDatesOrClocks(column)) {
        return ofClocks(table, column, settings);
    }
    RowTimes times = ofLabels(table, column, settings, shown);
    std::vector<double> seconds =
        times.axis.unit.empty() ? numbersAsDates(times.ofRow, column.name) : std::vector<double>();
    return seconds.empty()
               ? times
               : ofDates(std::move(seconds), {"The numbers in " + inQuotes(column.name) + " were read as dates."});
}

// A finer column adds its own length of time where that is known. Otherwise its values share the coarser unit evenly.
void addFiner(RowTimes& times, double unitSeconds, const Column& column, RowTimes finer) {
    for (int row = 0; finer.byAppearance && row < std::ssize(finer.ofRow); ++row) {
        const int month = monthNamed(lowerCase(column.display(row)));
        finer.ofRow[row] = month > 0 ? month : finer.ofRow[row];
    }
    const double own = finer.clocks ? 1 : secondsOfHeader(column.name);
    const double unit = times.dates || times.clocks ? 1
                        : unitSeconds > 0           ? unitSeconds
                        : finer.clocks              ? secondsPerDay
                                                    : 0;
    std::set<double> levels;
    std::ranges::copy_if(finer.ofRow, std::inserter(levels, levels.end()),
                         [](double value) { return !std::isnan(value); });
    const std::vector<double> ordered(levels.begin(), levels.end());
    const double first = own >= secondsPerDay && !levels.contains(0) ? 1 : 0; // days and months count from 1
    for (std::size_t row = 0; row < times.ofRow.size(); ++row) {
        const double value = finer.ofRow[row];
        const double rank = std::isnan(value) ? value : std::ranges::lower_bound(ordered, value) - ordered.begin();
        times.ofRow[row] += own > 0 && unit > 0 ? (value - first) * own / unit : rank / ordered.size() * times.perUnit;
    }
    if (own == 0 || unit == 0) {
        times.notices.push_back("The values of " + inQuotes(column.name) + " were taken to be evenly spaced.");
    }
}

// Calls `step` with each row and the one before it in its series and file.
template <typename Step>
void forEachStep(const Table& table, std::span<const int> series, const RowTimes& times, const Step& step) {
    std::vector<int> previous(series.empty() ? 0 : std::ranges::max(series) + 1, -1);
    for (int row = 0; row < table.rowCount(); ++row) {
        if (const int before = std::isnan(times.ofRow[row]) ? -1 : std::exchange(previous[series[row]], row);
            before >= 0 && (table.sources.size() < 2 || table.sourceOf(before) == table.sourceOf(row))) {
            step(before, row);
        }
    }
}

// Only if each step across midnight is no longer than the usual ones, since rows may simply be out of order.
void passMidnight(const Table& table, const std::string& name, std::span<const int> series, RowTimes& times) {
    double longest = 0;
    double longestAcross = 0;
    int first = -1;
    forEachStep(table, series, times, [&](int before, int row) {
        const double step = times.ofRow[row] - times.ofRow[before];
        longest = std::max(longest, step);
        longestAcross = std::max(longestAcross, times.ofRow[before] >= secondsPerDay ? HUGE_VAL
                                                : step < 0                           ? step + secondsPerDay
                                                                                     : 0);
        first = first < 0 && step < 0 ? row : first;
    });
    if (first < 0 || longestAcross > 2 * longest || longestAcross >= secondsPerDay / 2) {
        return;
    }
    forEachStep(table, series, times, [&](int before, int row) {
        times.ofRow[row] +=
            secondsPerDay * std::max(0.0, std::ceil((times.ofRow[before] - times.ofRow[row]) / secondsPerDay));
    });
    times.notices.push_back("The clock in " + inQuotes(name) + " passes midnight, first on " + table.place(first) +
                            ", and was counted on from 24.");
}

} // namespace

RowTimes readTimes(const Table& table, const std::vector<int>& columns, const InputSettings& settings,
                   std::vector<NamedValue>* shown) {
    const Column& coarsest = table.columns[columns.front()];
    const auto isIn = [&](std::size_t part, const char* unit) {
        return part < columns.size() && secondsOfHeader(table.columns[columns[part]].name) == secondsPerUnit(unit);
    };
    const std::size_t month = isIn(0, "years") ? 1 : 0;
    std::vector<double> dates = isIn(month, "months") && isIn(month + 1, "days")
                                    ? datesOfParts(table, month > 0 ? &coarsest : nullptr,
                                                   table.columns[columns[month]], table.columns[columns[month + 1]])
                                    : std::vector<double>();
    const bool calendar = !dates.empty();
    RowTimes times = calendar ? ofDates(std::move(dates), {}) : ofColumn(table, coarsest, settings, shown);
    for (const int finer : std::span(columns).subspan(calendar ? month + 2 : 1)) {
        addFiner(times, std::max(secondsPerUnit(times.axis.unit), secondsOfHeader(coarsest.name)), table.columns[finer],
                 ofColumn(table, table.columns[finer], settings, nullptr));
    }
    return times;
}

void checkOrder(const Table& table, const std::string& name, std::span<const int> series, RowTimes& times) {
    if (times.clocks) {
        passMidnight(table, name, series, times);
    }
    long long forwards = 0;
    long long backwards = 0;
    int first = -1;
    forEachStep(table, series, times, [&](int before, int row) {
        forwards += times.ofRow[row] > times.ofRow[before] ? 1 : 0;
        backwards += times.ofRow[row] < times.ofRow[before] ? 1 : 0;
        first = first < 0 && backwards > 0 ? row : first;
    });
    if (backwards > 0 && times.byAppearance) {
        throw Error("The labels in " + inQuotes(name) + " come in another order on " + table.place(first) +
                    " than before, so their order in time is not clear. Give each a time" +
                    flagHint("--time-of LABEL=TIME") + ".");
    }
    if (backwards > 0 && 2 * backwards <= forwards) {
        times.notices.push_back("The times in " + inQuotes(name) + " run backwards within a subject in " +
                                countText(backwards, "place") + ", first on " + table.place(first) +
                                ". The rows were put in order of time; check that those times are right.");
    }
}

} // namespace flingbn
