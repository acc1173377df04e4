#include "core/import/tables/series.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/import/tables/row_selection.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

using CellKind = Measurements::Kind;

bool changesWithinSubjects(const Series& series, const RowKeys& keys) {
    const Measurements& cells = *series.cells;
    int last = -1;
    for (const int row : *series.rows) {
        if (cells.kind(row) == CellKind::Missing) {
            continue;
        }
        if (last >= 0 && keys.subjects[last] == keys.subjects[row] && cells.value(last) != cells.value(row) &&
            (cells.kind(row) != CellKind::Text ||
             !sameIgnoringCase(cells.column().display(last), cells.column().display(row)))) {
            return true;
        }
        last = row;
    }
    return false;
}

bool spansTimes(const Series& series, const RowKeys& keys) {
    int last = -1;
    for (const int row : *series.rows) {
        if (series.cells->kind(row) != CellKind::Missing) {
            if (last >= 0 && keys.subjects[last] == keys.subjects[row] && keys.times[last] != keys.times[row]) {
                return true;
            }
            last = row;
        }
    }
    return false;
}

bool isMostlyText(const Series& series) {
    if (series.cells->column().texts().empty()) {
        return false;
    }
    long long balance = 0;
    for (const int row : *series.rows) {
        const CellKind kind = series.cells->kind(row);
        balance += kind == CellKind::Text ? 1 : kind == CellKind::Missing ? 0 : -1;
    }
    return balance > 0;
}

bool dependsOnTimeAlone(const Series& series, const RowKeys& keys) {
    std::unordered_map<double, double> valueAt;
    std::size_t agreements = 0;
    for (const int row : *series.rows) {
        if (const double value = series.cells->value(row); !std::isnan(value)) {
            const auto [entry, added] = valueAt.try_emplace(keys.times[row], value);
            if (entry->second != value) {
                return false;
            }
            agreements += added ? 0 : 1;
        }
    }
    return keys.subjectCount > 1 && agreements >= valueAt.size();
}

bool countsAlong(const Series& series, const RowKeys& keys) {
    long long steps = 0;
    bool even = true;
    double step = 0;
    std::array<double, 3> sums = {}; // of the squares and products of times and values, from each subject's first
    int first = -1;
    int last = -1;
    for (const int row : *series.rows) {
        if (const double value = series.cells->value(row); !std::isnan(value)) {
            first = last >= 0 && keys.subjects[last] == keys.subjects[row] ? first : row;
            const double time = keys.times[row] - keys.times[first];
            const double rise = value - series.cells->value(first);
            sums = {sums[0] + time * time, sums[1] + time * rise, sums[2] + rise * rise};
            if (first != row) {
                step = steps++ == 0 ? value - series.cells->value(last) : step;
                even = even && value - series.cells->value(last) == step;
            }
            last = row;
        }
    }
    return steps >= 12 && (even || sums[1] * sums[1] > 0.9999 * sums[0] * sums[2]);
}

} // namespace

bool saysWhichIsFilled(const Series& code, std::span<const Series* const> others) {
    std::vector<double> codeOf(others.size(), NAN);
    for (const int row : *code.rows) {
        const double value = code.cells->value(row);
        for (std::size_t i = 0; i < others.size(); ++i) {
            const bool filled = others[i] != &code && !std::isnan(others[i]->cells->value(row));
            if (value != std::floor(value) || (filled && std::abs(std::exchange(codeOf[i], value) - value) > 0)) {
                return false;
            }
        }
    }
    std::erase_if(codeOf, [](double value) { return std::isnan(value); });
    return std::ranges::adjacent_find(codeOf, std::not_equal_to()) != codeOf.end();
}

SeriesKind kindOf(const Series& series, const RowKeys& keys) {
    if (std::ranges::all_of(*series.rows, [&](int row) { return series.cells->kind(row) == CellKind::Missing; })) {
        return SeriesKind::Empty;
    }
    return !changesWithinSubjects(series, keys) || !spansTimes(series, keys) ? SeriesKind::PerSubject
           : isMostlyText(series)                                            ? SeriesKind::Text
           : dependsOnTimeAlone(series, keys)                                ? SeriesKind::OfTime
           : countsAlong(series, keys)                                       ? SeriesKind::Counter
                                                                             : SeriesKind::Curve;
}

Attribute attributeOf(const Series& series, const RowKeys& keys, Journal& journal) {
    Attribute attribute{series.name, std::vector<std::string>(keys.subjectCount)};
    std::map<std::string, std::string> spellings;
    for (const int row : *series.rows) {
        if (std::string& value = attribute.values[keys.subjects[row]];
            value.empty() && series.cells->kind(row) != CellKind::Missing) {
            const std::string written = series.cells->column().display(row);
            value = spellings.try_emplace(lowerCase(written), written).first->second;
            if (value != written && namesGroups(series.name)) {
                journal.notice("In " + inQuotes(series.name) + ", " + inQuotes(written) + " was taken for " +
                               inQuotes(value) + ".");
            }
        }
    }
    if (changesWithinSubjects(series, keys)) {
        journal.notice(
            inQuotes(series.name) +
            " is given at only one time for each subject, but for some with different values. The first was kept.");
    }
    return attribute;
}

SeriesTally fillCurves(const Series& series, const RowKeys& keys, const InputSettings& settings, CurveSet& curves,
                       int variable) {
    const Measurements& cells = *series.cells;
    const std::vector<int>& rows = *series.rows;
    SeriesTally tally;
    std::vector<double> times;
    std::vector<double> repeats; // the values at the latest time, once there are several
    for (std::size_t i = 0; i < rows.size();) {
        const int subject = keys.subjects[rows[i]];
        std::vector<double> values;
        values.reserve(std::min<std::size_t>(times.size(), 1024)); // most subjects have as many as the one before
        times.clear();
        const auto settle = [&] {
            if (!repeats.empty()) {
                values.back() = combineRepeats(repeats, curves.variables()[variable], settings);
                tally.repeats += std::ssize(repeats) - 1;
                repeats.clear();
            }
        };
        for (; i < rows.size() && keys.subjects[rows[i]] == subject; ++i) {
            const int row = rows[i];
            if (cells.column().textIndex(row) >= 0) {
                if (cells.kind(row) == CellKind::Text) {
                    throw Error(inQuotes(series.name) + " has the text " + inQuotes(cells.column().display(row)) +
                                " among its numbers, on " + keys.table.place(row) +
                                ". Correct it, name it as a code for missing values" + flagHint("--missing") +
                                ", or leave the variable out.");
                }
                if (cells.kind(row) == CellKind::Limit && tally.limits++ == 0) {
                    tally.firstLimit = cells.column().display(row);
                }
                if (std::optional<double>& limit = curves.variable(variable).limit;
                    cells.typed(row)->form == TypedValue::Form::Below) {
                    limit = std::min(limit.value_or(HUGE_VAL), cells.typed(row)->value);
                }
            }
            const double value = cells.value(row);
            if (std::isnan(value)) {
                continue;
            }
            if (!times.empty() && times.back() == keys.times[row]) {
                repeats.insert(repeats.end(), repeats.empty() ? 1 : 0, values.back());
                repeats.push_back(value);
            } else {
                settle();
                times.push_back(keys.times[row]);
                values.push_back(value);
            }
        }
        settle();
        curves.setCurve(subject, variable, times, std::move(values));
    }
    return tally;
}

} // namespace flingbn
