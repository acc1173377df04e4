#include "core/import/tables/time_choice.h"

#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/time_label.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

bool isFree(const Table& table, const Layout& layout, int column) {
    return !layout.uses(column) && !table.columns[column].describesFile && !table.columns[column].empty();
}

bool holdsKind(const Column& column, TimeLabel::Kind kind) {
    return holdsDatesOrClocks(column) &&
           std::ranges::any_of(
               std::span(column.texts()).first(std::min<std::size_t>(3, column.texts().size())),
               [&](const auto& text) { return readTimeLabel(text).value_or(TimeLabel()).kind == kind; });
}

// Words that say nothing of a time, as weekdays do not, lose to any column that does.
bool saysTimes(const Column& column) {
    const auto first = std::span(column.texts()).first(std::min<std::size_t>(20, column.texts().size()));
    return std::ranges::all_of(first, [](const auto& text) { return meansMissing(text, {}); }) ||
           std::ranges::any_of(first, [](const auto& text) { return readTimeLabel(text).has_value(); }) ||
           !std::isnan(column.number(0));
}

bool neverFalls(const Column& column, std::span<const int> series) {
    return !anySuccession(series, [&](int a, int b) { return column.number(b) < column.number(a); });
}

// Hours worked or days in hospital go up and down while some count of visits rises.
bool isMeasuredBeside(const Column& column, const Column& other, std::span<const int> people) {
    long long steps = 0;
    long long falls = 0;
    anySuccession(people, [&](int a, int b) {
        ++steps;
        falls += column.number(b) < column.number(a) ? 1 : 0;
        return steps > 2000;
    });
    const auto levels = labelsOf(column, static_cast<int>(people.size()), LetterCase::Matters).names.size();
    return neverFalls(other, people) && !holdsDatesOrClocks(other) && 5 * falls > steps &&
           levels > 2 * labelsOf(other, static_cast<int>(people.size()), LetterCase::Matters).names.size() &&
           !anySuccession(people, [&](int a, int b) { return other.number(a) == other.number(b); });
}

} // namespace

std::vector<int> namedTimeColumns(const Table& table, const Layout& layout, std::span<const int> people,
                                  Journal& journal) {
    std::vector<int> candidates;
    std::map<int, std::pair<bool, int>> merit;
    for (int c = 0; c < table.columnCount(); ++c) {
        const Column& column = table.columns[c];
        if (const int rank = isFree(table, layout, c) ? timeRank(column) : 0;
            rank > 0 && changesWithin(column, people) && (saysTimes(column) || rank >= CountsVisits) &&
            !(rank == HintsAtTime && namesGroups(column.name))) {
            candidates.push_back(c);
            merit[c] = {saysTimes(column), rank};
        }
    }
    std::ranges::stable_sort(candidates, std::greater(), [&](int c) { return merit[c]; });
    if (candidates.empty()) {
        return {};
    }
    const Column& best = table.columns[candidates.front()];
    for (const int c : std::span(candidates).subspan(1)) {
        const Column& other = table.columns[c];
        const bool dayOrDate = holdsKind(other, TimeLabel::Kind::Date) || nameKey(other.name).ends_with("date") ||
                               (nameKey(other.name) == "day" && saysTimes(other));
        if (holdsKind(best, TimeLabel::Kind::Clock) && dayOrDate) {
            const bool hasClock = !other.texts().empty() && other.texts().front().find(':') != std::string::npos;
            return hasClock ? std::vector{c} : std::vector{c, candidates.front()};
        }
        if (merit[candidates.front()].second == NamesUnit && merit[c].second >= CountsVisits &&
            isMeasuredBeside(best, other, people)) {
            journal.notice(inQuotes(best.name) + " goes up and down within subjects, so " + inQuotes(other.name) +
                           " was taken for time. Another can be chosen" + flagHint("--time") + ".");
            return {c};
        }
    }
    return {candidates.front()};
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

std::vector<int> risingColumn(const Table& table, const Layout& layout, std::span<const int> people,
                              const TimeColumns& headers) {
    for (int c = 0; c < table.columnCount(); ++c) {
        const Column& column = table.columns[c];
        if (isFree(table, layout, c) && !namesGroups(column.name) && !namesSites(column.name) && !headers.holds(c) &&
            !numbersRows(table, c) && changesWithin(column, people) &&
            !anySuccession(people, [&](int a, int b) { return !(column.number(b) >= column.number(a)); })) {
            return {c};
        }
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
