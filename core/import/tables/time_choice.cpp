#include "core/import/tables/time_choice.h"

#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/dates.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace flingbn {
namespace {

bool isFree(const Table& table, const Layout& layout, int column) {
    return !layout.uses(column) && !table.columns[column].describesFile && !table.columns[column].empty();
}

bool neverFalls(const Column& column, std::span<const int> series) {
    return !anySuccession(series, [&](int a, int b) { return column.number(b) < column.number(a); });
}

// The header without its word for a part of a date, so that "visit_year" goes with "visit_day" and not with
// "birth_day".
std::string stemOfHeader(const std::string& header) {
    std::string stem;
    const std::string lower = lowerCase(header);
    std::ranges::for_each(words(lower, " _.()[]"),
                          [&](std::string_view word) { stem += timeUnitOf(word).empty() ? nameKey(word) : ""; });
    std::string_view rest = stem;
    for (const std::string_view end : {"timeofday", "timeof", "time", "clock", "uhrzeit", "zeit", "heure", "hora",
                                       "datum", "date", "fecha", "tm", "dt"}) {
        rest.remove_suffix(rest.ends_with(end) ? end.size() : 0);
    }
    return std::string(rest);
}

// A month and day with or without a year, or a date or day; then a clock, or hours, minutes and seconds.
std::vector<int> partsOfDate(const Table& table, const Layout& layout, int first) {
    const Column& start = table.columns[first];
    std::vector<int> parts = {first};
    const auto add = [&](const std::function<bool(const Column&)>& fits) {
        for (int c = 0; c < table.columnCount(); ++c) {
            const Column& column = table.columns[c];
            if (isFree(table, layout, c) && fits(column) &&
                (stemOfHeader(column.name) == stemOfHeader(start.name) || stemOfHeader(column.name).empty())) {
                parts.push_back(c);
                return true;
            }
        }
        return false;
    };
    const auto addUnit = [&](const char* unit, double most) {
        return add([&](const Column& column) {
            const auto beyond = [&](int row) {
                return column.number(row) > most || (most == 31 && column.number(row) < 1) ||
                       column.number(row) - std::floor(column.number(row)) > 0;
            };
            return secondsOfHeader(column.name) == secondsPerUnit(unit) && !nameKey(column.name).ends_with('s') &&
                   (column.name.size() > 2 || start.name.size() <= 2) && !holdsDatesOrClocks(column) &&
                   std::ranges::none_of(std::views::iota(0, table.rowCount()), beyond);
        });
    };
    const double length = secondsOfHeader(start.name);
    const bool day = holdsKind(start, TimeLabel::Kind::Date) || nameKey(start.name).ends_with("date") ||
                     (length == secondsPerDay && timeRank(start) >= NamesUnit && saysTimes(start));
    const bool month = length == secondsPerUnit("months") && timeRank(start) == NamesUnit &&
                       !nameKey(start.name).ends_with('s') &&
                       std::ranges::none_of(std::views::iota(0, table.rowCount()),
                                            [&](int row) { return start.number(row) < 1 || start.number(row) > 12; });
    const bool needsDay = month || (length == secondsPerUnit("years") && addUnit("months", 12));
    if (needsDay ? !addUnit("days", 31) : !day || holdsKind(start, TimeLabel::Kind::Clock)) {
        return {};
    }
    const auto isClock = [](const Column& column) {
        const std::string key = nameKey(column.name);
        return holdsKind(column, TimeLabel::Kind::Clock) &&
               (key == "hour" || (secondsOfHeader(column.name) == 0 && stemOfHeader(column.name) != key));
    };
    const bool hasClock =
        std::ranges::any_of(start.texts(), [](const std::string& text) { return text.find(':') != std::string::npos; });
    if (!hasClock && !add(isClock) && addUnit("h", 24) && addUnit("min", 59)) {
        addUnit("s", 60);
    }
    return parts;
}

} // namespace

std::vector<TimeSource> timeSources(const Table& table, const Layout& layout, std::span<const int> people,
                                    const TimeColumns& headers) {
    constexpr double unnamed = 6.2;
    constexpr double saysNothing = 5.4;
    constexpr std::size_t mostSources = 6;
    const auto doubtOf = [&](int c) {
        const Column& column = table.columns[c];
        const double byHeader = NamesTime - timeRank(column);
        const auto noClock = [](const std::string& text) { return !meansMissing(text, {}) && !clockSeconds(text); };
        // Clocks may be durations, and surely are if some are spelled otherwise.
        return !saysTimes(column)                                             ? saysNothing + byHeader / 10
               : !holdsKind(column, TimeLabel::Kind::Clock)                   ? byHeader
               : byHeader > 0 && std::ranges::any_of(column.texts(), noClock) ? saysNothing
                                                                              : byHeader + 0.3;
    };
    const auto changes = [&](int c) { return changesWithin(table.columns[c], people); };
    std::vector<TimeSource> sources;
    for (int c = 0; c < table.columnCount(); ++c) {
        const Column& column = table.columns[c];
        if (!isFree(table, layout, c)) {
            continue;
        }
        const int rank = timeRank(column);
        if (const std::vector<int> parts = headers.holds(c) ? std::vector<int>() : partsOfDate(table, layout, c);
            parts.size() > 1 && std::ranges::any_of(parts, changes)) {
            sources.push_back({parts, std::min({1.0, doubtOf(c), doubtOf(parts.back())}) - 0.5});
        }
        if (rank > 0 && (saysTimes(column) || rank >= CountsVisits) &&
            !(rank == HintsAtTime && namesGroups(column.name)) && changes(c)) {
            sources.push_back({{c}, doubtOf(c)});
        } else if (rank == 0 && !namesGroups(column.name) && !namesSites(column.name) && !headers.holds(c) &&
                   !(numbersRows(table, c) && !(column.number(0) > 1)) &&
                   !anySuccession(people, [&](int a, int b) { return !(column.number(b) >= column.number(a)); }) &&
                   changes(c)) {
            // A few measurements rise by chance. A table may also be sorted by one, whose values subjects do not share.
            const bool shared =
                2 * labelsOf(column, table.rowCount(), LetterCase::Matters).names.size() <= people.size();
            const bool anyNamed =
                std::ranges::any_of(table.columns, [](const Column& other) { return timeRank(other) >= CountsVisits; });
            sources.insert(sources.end(), anyNamed && people.size() < 12 ? 0 : 1,
                           {{c}, unnamed + (anyNamed && !shared ? 3 : 0)});
        }
    }
    const std::vector<TimeSource> all = sources;
    std::erase_if(sources, [&](const TimeSource& part) {
        return std::ranges::any_of(all, [&](const TimeSource& whole) {
            return whole.columns.size() > part.columns.size() &&
                   std::ranges::count(whole.columns, part.columns.front()) > 0;
        });
    });
    std::ranges::stable_sort(sources, {}, &TimeSource::doubt);
    sources.resize(std::min(sources.size(), mostSources));
    return sources;
}

int addTimesOfNames(Table& table, int column) {
    std::vector<std::vector<std::string_view>> parts;
    std::ranges::for_each(table.columns[column].texts(),
                          [&](const std::string& name) { parts.push_back(words(name, " _/")); });
    const auto strip = [&](const auto& wordOf, const auto& drop) {
        const auto shared = [&](const auto& own) { return own.size() > 1 && wordOf(own) == wordOf(parts.front()); };
        while (std::ranges::all_of(parts, shared) && timeUnitOf(lowerCase(wordOf(parts.front()))).empty() &&
               !readTimeLabel(std::string(wordOf(parts.front())) + " 1").value_or(TimeLabel{.plain = false}).plain) {
            std::ranges::for_each(parts, drop);
        }
    };
    strip([](const auto& own) { return own.front(); }, [](auto& own) { own.erase(own.begin()); });
    strip([](const auto& own) { return own.back(); }, [](auto& own) { own.pop_back(); });
    Column times;
    times.name = "(" + table.columns[column].name + ")";
    times.describesFile = true;
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::vector<std::string_view>& own = parts[table.columns[column].textIndex(row)];
        times.setText(row, own.empty() ? std::string_view()
                                       : std::string_view(&own.front().front(), &own.back().back() + 1));
    }
    table.columns.push_back(std::move(times));
    return table.columnCount() - 1;
}

std::vector<int> timesOfPieces(Table& table, std::span<const int> series) {
    for (const char* const name : {"sheet", "file", "folder"}) {
        const int column = table.find(name);
        if (column < 0 || !table.columns[column].describesFile || !changesWithin(table.columns[column], series) ||
            anySuccession(series, [&](int a, int b) { return table.sourceOf(a) == table.sourceOf(b); })) {
            continue;
        }
        const int times = addTimesOfNames(table, column);
        const std::vector<std::string>& names = table.columns[times].texts();
        const auto isTime = [](const std::string& text) {
            return readTimeLabel(text).value_or(TimeLabel{.plain = false}).plain;
        };
        if (2 * std::ranges::count_if(names, isTime) > std::ssize(names)) {
            return {times};
        }
        table.columns.pop_back();
    }
    return {};
}

std::vector<int> rowOrder(Table& table, std::span<const int> series) {
    Column& order = table.columns.emplace_back();
    order.name = "Row";
    order.describesFile = true;
    std::vector<int> counts(series.size() + 2);
    for (int row = 0; row < table.rowCount(); ++row) {
        order.setNumber(row, ++counts[series[row] + 1]);
    }
    return {table.columnCount() - 1};
}

std::vector<int> ownTimes(const Table& table, const Layout& layout, std::span<const int> series) {
    for (int c = 0; c + 1 < table.columnCount(); ++c) {
        const Column& column = table.columns[c];
        if (isFree(table, layout, c) && timeRank(column) >= CountsVisits && changesWithin(column, series) &&
            (holdsKind(column, TimeLabel::Kind::Date) || (column.texts().empty() && neverFalls(column, series)))) {
            return {c};
        }
    }
    return {};
}

} // namespace flingbn
