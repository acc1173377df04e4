#include "core/import/tables/time_columns.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

namespace flingbn {
namespace {

constexpr std::string_view separators = " _.-()[]";

bool isTimeWord(std::string_view word) {
    return isOneOf(lowerCase(word), {"", "t", "x", "v", "w", "d", "m", "tp", "wk", "time", "wave", "visit", "day",
                                     "week", "month", "year"});
}

std::string_view withoutSeparators(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    return text.substr(0, text.find_last_not_of(separators) + 1);
}

struct TimedName {
    std::string measurement;
    double time = 0;
};

std::optional<TimedName> timedName(const std::string& header) {
    if (const std::optional<double> time = parseNumber(header)) {
        return TimedName{"value", *time};
    }
    if (header.starts_with("(column ")) {
        return std::nullopt;
    }
    // "T1_read"
    const std::string_view name = withoutSeparators(header);
    const std::size_t digit = name.find_first_of("0123456789");
    const std::size_t after = name.find_first_of("_ ", digit);
    if (after != std::string_view::npos && digit > 0 && isTimeWord(withoutSeparators(name.substr(0, digit)))) {
        if (const std::optional<double> time = parseNumber(name.substr(digit, after - digit))) {
            return TimedName{std::string(withoutSeparators(name.substr(after))), *time};
        }
    }
    // "read1", "read_week_0.5", "il6.2"
    std::size_t start = name.find_last_not_of("0123456789.") + 1;
    if (const std::size_t dot = name.find('.', start);
        dot != std::string_view::npos && start > 0 &&
        (dot == start || (isLetter(name[start - 1]) && !isTimeWord(words(name.substr(0, start), separators).back())))) {
        start = dot + 1;
    }
    const std::optional<double> time = parseNumber(name.substr(start));
    if (!time) {
        return std::nullopt;
    }
    std::string_view stem = withoutSeparators(name.substr(0, start));
    if (const std::size_t last = stem.find_last_of(separators);
        last != std::string_view::npos && isTimeWord(stem.substr(last + 1))) {
        stem = withoutSeparators(stem.substr(0, last));
    }
    return TimedName{std::string(stem), *time};
}

/// For each measurement with at least two times, its column at each.
struct Measurement {
    std::string name;
    std::map<double, int> columnAt;
};

std::vector<Measurement> measurementsOf(const Table& table) {
    std::vector<Measurement> found;
    std::map<std::string, std::size_t> indexOfName;
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const std::optional<TimedName> timed = timedName(table.columns[c].name)) {
            const auto [entry, added] = indexOfName.try_emplace(lowerCase(timed->measurement), found.size());
            if (added) {
                found.push_back({timed->measurement});
            }
            found[entry->second].columnAt.emplace(timed->time, c);
        }
    }
    std::erase_if(found, [](const Measurement& measurement) { return measurement.columnAt.size() < 2; });
    if (found.size() == 1 && isTimeWord(found.front().name)) {
        found.front().name = "value";
    }
    return found;
}

/// Exports often leave the first wave without a number, as in sbp, sbp_2, sbp_3. Beside other numbers such a column
/// could as well be a baseline or a total.
void adoptUnnumbered(const Table& table, Measurement& measurement) {
    const auto bare = std::ranges::find(table.columns, measurement.name, &Column::name);
    if (bare == table.columns.end()) {
        return;
    }
    const auto [firstTime, firstColumn] = *measurement.columnAt.begin();
    if (firstTime != 2) {
        throw Error("The column " + inQuotes(bare->name) + " stands beside " +
                    inQuotes(table.columns[firstColumn].name) +
                    " and others, but its name gives no time. Add its time to the name, or name it differently.");
    }
    measurement.columnAt.emplace(1, static_cast<int>(bare - table.columns.begin()));
}

} // namespace

bool hasTimeColumns(const Table& table) {
    return !measurementsOf(table).empty();
}

Table stackTimeColumns(const Table& table) {
    std::vector<Measurement> measurements = measurementsOf(table);
    if (measurements.empty()) {
        throw Error("No columns are named as one measurement at several times, such as score1, score2 and score3.");
    }
    std::set<double> times;
    std::set<int> timed;
    for (Measurement& measurement : measurements) {
        adoptUnnumbered(table, measurement);
        for (const auto& [time, column] : measurement.columnAt) {
            times.insert(time);
            timed.insert(column);
        }
    }
    const int count = static_cast<int>(times.size());
    limits::require(1.0 * table.rowCount() * count * (table.columnCount() - timed.size() + measurements.size() + 1),
                    limits::values, "cells");

    Table stacked;
    const auto add = [&](const std::string& name, const auto& sourceAt) {
        std::vector<const Column*> sources(count);
        std::ranges::transform(times, sources.begin(), sourceAt);
        Column& column = stacked.columns.emplace_back();
        column.name = name;
        for (int row = 0; row < table.rowCount() * count; ++row) {
            if (const Column* const source = sources[row % count]) {
                column.copyCell(row, *source, row / count);
            }
        }
    };
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const Column& column = table.columns[c]; !timed.contains(c)) {
            add(column.name, [&](double) { return &column; });
            stacked.columns.back().valueLabels = column.valueLabels;
            stacked.columns.back().describesFile = column.describesFile;
        }
    }
    for (const Measurement& measurement : measurements) {
        add(measurement.name, [&](double time) {
            const auto entry = measurement.columnAt.find(time);
            return entry == measurement.columnAt.end() ? nullptr : &table.columns[entry->second];
        });
    }
    Column& timeColumn = stacked.columns.emplace_back();
    timeColumn.name = "time";
    for (const int line : table.lines) {
        for (const double time : times) {
            timeColumn.setNumber(stacked.rowCount(), time);
            stacked.lines.push_back(line);
        }
    }
    for (const Table::Source& source : table.sources) {
        stacked.sources.push_back({source.name, source.firstRow * count});
    }
    return stacked;
}

} // namespace flingbn
