#include "core/io/tables/row_dates.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/dates.h"
#include "core/io/tables/time_zones.h"
#include "core/io/tables/typed_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <ranges>
#include <set>
#include <utility>

namespace flingbn {
namespace {

using DateReadings = std::vector<std::array<std::optional<double>, 2>>; ///< Of each text, day first and month first.

/// What one file's dates say about their order.
struct OrderEvidence {
    std::array<int, 2> only = {};
    int doubtful = -1; ///< A row that can be read both ways.
    std::array<Interval, 2> range = {{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};

    std::array<double, 2> last = {NAN, NAN};
    bool dense = false; ///< Whether the last two rows were hours apart, in either order.

    void add(const DateReadings::value_type& both, int row) {
        const auto follows = [&](int order) {
            return std::abs(both[order].value_or(NAN) - last[order]) < secondsPerDay / 4;
        };
        const std::array near = {follows(0), follows(1)};
        for (const int order : {0, 1}) {
            // A record that runs on through midnight does not skip a month there.
            only[order] += both[order] && (!both[1 - order] || (dense && near[order] && !near[1 - order])) ? 1 : 0;
            last[order] = both[order].value_or(NAN);
            range[order] = both[order] ? Interval{std::min(range[order].from, *both[order]),
                                                  std::max(range[order].to, *both[order])}
                                       : range[order];
        }
        dense = near[0] && near[1];
        doubtful = doubtful < 0 && both[0] && both[1] && std::abs(*both[0] - *both[1]) > 0 ? row : doubtful;
    }

    bool settled() const { return only[0] + only[1] > 0; }
    int order() const { return only[1] > only[0] ? 1 : 0; }
    double logSpan(int order) const { return std::log(secondsPerDay + range[order].to - range[order].from); }
};

// A file that leaves the order open follows the others, unless the other order makes it last as long as they do.
std::vector<int> ordersOfFiles(const Table& table, const Column& column, const DateReadings& readings, DateOrder given,
                               std::vector<Message>& notices) {
    std::vector<OrderEvidence> files(std::max<std::size_t>(1, table.sources.size()));
    OrderEvidence all;
    for (int row = 0; row < table.rowCount(); ++row) {
        if (const int text = column.textIndex(row); text >= 0) {
            files[std::max(0, table.sourceOf(row))].add(readings[text], row);
            all.add(readings[text], row);
        }
    }
    const int usual = given == DateOrder::Guess ? all.order() : given == DateOrder::MonthFirst ? 1 : 0;
    const auto sure = std::ranges::count_if(files, &OrderEvidence::settled);
    double usualSpan = 0;
    std::ranges::for_each(
        files, [&](const OrderEvidence& file) { usualSpan += file.settled() ? file.logSpan(file.order()) / sure : 0; });
    std::vector<int> orders;
    for (const OrderEvidence& file : files) {
        orders.push_back(file.settled() && files.size() > 1 ? file.order() : usual);
        if (orders.back() != usual) {
            notices.push_back("The dates of " + table.sources[orders.size() - 1].name + " can only have the " +
                              (usual == 0 ? "month" : "day") + " first, unlike the others, and were read so.");
        }
        if (given == DateOrder::Guess && !file.settled() && file.doubtful >= 0 &&
            (!all.settled() || (all.only[0] > 0 && all.only[1] > 0) ||
             std::abs(file.logSpan(usual) - usualSpan) > std::abs(file.logSpan(1 - usual) - usualSpan) + 2)) {
            throw Error("In the column " + inQuotes(column.name) + ", " + inQuotes(column.display(file.doubtful)) +
                        " on " + table.place(file.doubtful) +
                        " could have the day or the month first. Choose the order of dates" +
                        flagHint("--dates day-first or --dates month-first") + ".");
        }
    }
    return orders;
}

// A spreadsheet that expects the other order turns the dates that it can into true ones, swapped, and leaves the rest
// as text.
void noteHalfSwapped(const Table& table, const Column& column, const DateReadings& readings,
                     std::vector<Message>& notices) {
    int converted = -1;
    bool leftAsText = false;
    for (int row = 0; row < table.rowCount(); ++row) {
        const int index = column.textIndex(row);
        const std::string_view text = index < 0 ? std::string_view() : column.texts()[index];
        if (text.size() >= 10 && text[4] == '-' && parseNumber(text.substr(8, 2)) <= 12) {
            converted = converted < 0 ? row : converted;
        } else if (index >= 0 && readings[index][0].has_value() != readings[index][1].has_value()) {
            leftAsText = true;
        } else if (index >= 0 && readings[index][0]) {
            return;
        }
    }
    if (converted >= 0 && leftAsText) {
        notices.push_back("The column " + inQuotes(column.name) +
                          " mixes true dates with dates as text, as a spreadsheet leaves them when it has swapped day "
                          "and month in some. Check " +
                          inQuotes(column.display(converted)) + " on " + table.place(converted) + ".");
    }
}

void dropPlaceholders(const Table& table, const Column& column, std::vector<double>& seconds,
                      std::vector<Message>& notices) {
    const auto likely = [](double time) {
        return std::abs(time / secondsPerDay + 25'567) <= 2 || time == 0 || time / secondsPerDay > 2e6 ||
               time / secondsPerDay < -6e4;
    };
    Interval rest = {HUGE_VAL, -HUGE_VAL};
    for (const double time : seconds) {
        rest = likely(time) || std::isnan(time) ? rest : Interval{std::min(rest.from, time), std::max(rest.to, time)};
    }
    bool noted = false;
    for (int row = 0; row < table.rowCount() && rest.from <= rest.to; ++row) {
        if (const double away = std::max(rest.from - seconds[row], seconds[row] - rest.to) / secondsPerDay / 365.25;
            likely(seconds[row]) && away > 15) {
            if (!std::exchange(noted, true)) {
                notices.push_back("In the column " + inQuotes(column.name) + ", " + inQuotes(column.display(row)) +
                                  " on " + table.place(row) + " lies " + fixedText(away, 0) +
                                  " years from all other dates. It was taken to stand for an unknown date.");
            }
            seconds[row] = missingValue;
        }
    }
}

// Only for clocks that do not name a zone themselves.
void applyZoneColumn(const Table& table, const Column& column, std::vector<double>& seconds,
                     std::vector<Message>& notices) {
    const auto zones = std::ranges::find_if(table.columns, [](const Column& other) {
        return isOneOf(nameKey(other.name), {"tz", "timezone", "zone", "utcoffset"}) && !other.texts().empty();
    });
    const auto isBare = [](const std::string& text) {
        const std::size_t colon = text.find(':');
        return meansMissing(text, {}) || (colon != std::string::npos &&
                                          text.find_first_not_of("0123456789:., aApPmM", colon) == std::string::npos);
    };
    if (zones == table.columns.end() || !std::ranges::all_of(column.texts(), isBare)) {
        return;
    }
    std::vector<double> universal = seconds;
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::optional<double> offset = std::isnan(seconds[row]) ? 0
                                             : zones->textIndex(row) < 0
                                                 ? std::nullopt
                                                 : zoneOffset(zones->display(row), seconds[row]);
        if (!offset) {
            return;
        }
        universal[row] -= *offset;
    }
    seconds = std::move(universal);
    notices.emplace_back("The times in " + inQuotes(column.name) + " were taken to be in the zones that " +
                         inQuotes(zones->name) + " names.");
}

} // namespace

std::vector<double> readDates(const Table& table, const Column& column, const InputSettings& settings,
                              std::vector<Message>& notices) {
    DateReadings readings;
    for (const std::string& text : column.texts()) {
        // Days are cut at the midnight of the place.
        const bool local = settings.segment.has_value();
        readings.push_back(
            {dateSeconds(text, DateOrder::DayFirst, local), dateSeconds(text, DateOrder::MonthFirst, local)});
    }
    const std::vector<int> orders = ordersOfFiles(table, column, readings, settings.dateOrder, notices);
    std::vector<double> seconds(table.rowCount(), missingValue);
    for (int row = 0; row < table.rowCount(); ++row) {
        const int text = column.textIndex(row);
        if (const std::optional<double> date =
                text < 0 ? std::nullopt : readings[text][orders[std::max(0, table.sourceOf(row))]]) {
            seconds[row] =
                !std::isnan(*date)
                    ? *date
                    : throw Error("The time zone of " + inQuotes(column.display(row)) + " on " + table.place(row) +
                                  " is not known. Write its offset in its place, such as +01:00.");
        } else if (!meansMissing(column.display(row), settings.missingCodes)) {
            throw Error("The time " + inQuotes(column.display(row)) + " in the column " + inQuotes(column.name) +
                        " on " + table.place(row) +
                        " is not a date like the others. Correct it, or choose another column for time" +
                        flagHint("--time") + ".");
        }
    }
    noteHalfSwapped(table, column, readings, notices);
    dropPlaceholders(table, column, seconds, notices);
    if (!settings.segment) {
        applyZoneColumn(table, column, seconds, notices);
    }
    return seconds;
}

std::vector<double> datesOfParts(const Table& table, const Column* year, const Column& month, const Column& day) {
    const auto dateAt = [&](int row, const std::string& inYear) {
        return dateSeconds(day.display(row)
                               .append(" ")
                               .append(month.display(row))
                               .append(inYear.size() == 1 ? " 0" : " ")
                               .append(inYear),
                           DateOrder::DayFirst);
    };
    // An unstated year is a leap year only if it must be.
    const bool leap = year == nullptr && std::ranges::any_of(std::views::iota(0, table.rowCount()), [&](int row) {
                          return dateAt(row, "2004") && !dateAt(row, "2005");
                      });
    std::vector<double> seconds(table.rowCount(), missingValue);
    std::set<double> days;
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::string inYear = year != nullptr ? year->display(row) : leap ? "2004" : "2005";
        if (const std::optional<double> date = dateAt(row, inYear)) {
            days.insert(seconds[row] = *date);
        } else if (!meansMissing(inYear, {}) && !meansMissing(month.display(row), {}) &&
                   !meansMissing(day.display(row), {})) {
            return year == nullptr ? std::vector<double>()
                                   : throw Error("The day, month and year on " + table.place(row) +
                                                 " are no date. Correct them, or choose another column for time" +
                                                 flagHint("--time") + ".");
        }
    }
    // Dates at both ends of the year, with most of it between them, run through New Year.
    const auto gap = std::ranges::adjacent_find(days, [](double a, double b) { return b - a > 183 * secondsPerDay; });
    for (double& date : std::span(seconds).first(year == nullptr && gap != days.end() ? seconds.size() : 0)) {
        date += date <= *gap ? (leap ? 366 : 365) * secondsPerDay : 0;
    }
    return seconds;
}

std::vector<double> numbersAsDates(std::span<const double> numbers, const std::string& header) {
    const std::string key = nameKey(header);
    const auto says = [&](const char* word) { return key.find(word) != std::string::npos; };
    const auto converted = [&](double least, double most, const std::function<double(double)>& convert) {
        std::vector<double> seconds;
        for (const double number : numbers) {
            seconds.push_back(number >= least && number < most ? convert(number) : missingValue);
            if (std::isnan(seconds.back()) && !std::isnan(number)) {
                return std::vector<double>();
            }
        }
        return seconds;
    };
    const auto ofDigits = [](double number) {
        const std::string digits = fixedText(number, 0);
        const std::string date =
            digits.substr(0, 4) + "-" + digits.substr(4, 2) + "-" + (digits.size() > 6 ? digits.substr(6) : "01");
        return number == std::floor(number) ? dateSeconds(date, DateOrder::DayFirst).value_or(missingValue)
                                            : missingValue;
    };
    for (const std::vector<double>& seconds :
         {converted(19e6, 22e6, ofDigits),
          converted(says("date") || says("month") || says("period") ? 19e4 : HUGE_VAL, 22e4, ofDigits),
          converted(6e8, 4e9, std::identity()), converted(6e11, 4e12, [](double number) { return number / 1000; }),
          converted(says("date") ? 20'000 : HUGE_VAL, 80'000,
                    [](double number) { return (number - 25'569) * secondsPerDay; })}) {
        if (!seconds.empty()) {
            return seconds;
        }
    }
    return {};
}

} // namespace flingbn
