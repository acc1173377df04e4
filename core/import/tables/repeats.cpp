#include "core/import/tables/repeats.h"

#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <ranges>

namespace flingbn {
namespace {

constexpr std::size_t mostPairs = 20'000;

using Pairs = std::vector<std::pair<int, int>>;

std::vector<int> rowsKept(const Table& table, std::span<const double> times, std::span<const NamedValue> where) {
    std::vector<int> rows(table.rowCount());
    std::iota(rows.begin(), rows.end(), 0);
    std::erase_if(rows, [&](int row) { return std::isnan(times[row]); });
    for (const NamedValue& condition : where) {
        if (const int column = table.find(condition.name); column >= 0) {
            std::erase_if(rows, [&](int row) {
                return !isWanted(table.columns[column].display(row), table.columns[column].name, where);
            });
        }
    }
    return rows;
}

bool differs(const Column& column, int a, int b) {
    const bool texts = column.textIndex(a) >= 0 && column.textIndex(b) >= 0;
    return texts ? !sameIgnoringCase(column.texts()[column.textIndex(a)], column.texts()[column.textIndex(b)])
                 : std::abs(column.number(a) - column.number(b)) > 0;
}

bool isMeasured(const Measurements& cells, const Pairs& pairs) {
    return std::ranges::any_of(
        pairs, [&](const auto& pair) { return std::abs(cells.value(pair.first) - cells.value(pair.second)) > 0; });
}

// Whole numbers are labels, not measurements, if their header says so and they recur, or if the repeats are everywhere
// and run through the same few.
bool holdsLabels(const Table& table, int index, const Measurements& cells, const Pairs& pairs, bool widespread,
                 std::size_t deepest) {
    const Column& column = table.columns[index];
    if (timeRank(column) >= CountsVisits || column.describesFile) {
        return true;
    }
    const Labels labels = labelsOf(column, table.rowCount(), LetterCase::Ignored);
    if (namesPartsOfTime(column.name) || namesSites(column.name) || namesReplicates(column.name) ||
        namesGroups(column.name) || variableNameRank(column) > 0) {
        return 2 * std::ssize(labels.names) <= table.rowCount() || labels.names.size() <= deepest;
    }
    if (!isMeasured(cells, pairs) || endsLikeId(column.name)) {
        return 2 * std::ssize(labels.names) <= table.rowCount() && (widespread || labels.names.size() <= 20);
    }
    const auto whole = [](const std::string& name) { return std::ranges::all_of(name, isDigit); };
    const auto differing =
        std::ranges::count_if(pairs, [&](const auto& pair) { return differs(column, pair.first, pair.second); });
    return widespread && labels.names.size() <= deepest && differing == std::ssize(pairs) && pairs.size() >= 4 &&
           std::ranges::all_of(labels.names, whole);
}

} // namespace

Repeats findRepeats(const Table& table, const Layout& layout, std::span<const int> series,
                    std::span<const double> times, std::span<const NamedValue> where) {
    if (!anySuccession(series, [&](int before, int row) { return !(times[row] > times[before]); })) {
        return {};
    }
    std::vector<int> rows = rowsKept(table, times, where);
    const auto key = [&](int row) { return std::pair(series[row], times[row]); };
    std::ranges::stable_sort(rows, {}, key);
    Pairs pairs;
    std::size_t deepest = 1;
    std::size_t seen = 1;
    for (std::size_t depth = 1; seen < rows.size() && pairs.size() < mostPairs; ++seen) {
        depth = key(rows[seen]) == key(rows[seen - 1]) ? depth + 1 : 1;
        deepest = std::max(deepest, depth);
        pairs.insert(pairs.end(), depth > 1 && series[rows[seen]] > 0 ? 1 : 0, {rows[seen - 1], rows[seen]});
    }
    const bool widespread = 4 * pairs.size() > seen;

    Repeats repeats{.depth = 1.0 * seen / (seen - pairs.size())};
    std::vector<int> labels;
    std::vector<char> conflicts(pairs.size());
    const auto numeric = [&](int c) {
        return !layout.uses(c) && isMeasured(Measurements(table.columns[c], {}), pairs);
    };
    // Whatever its header, the only column of numbers that differ holds the measurements.
    const bool oneNumeric =
        layout.value < 0 && std::ranges::count_if(std::views::iota(0, table.columnCount()), numeric) == 1;
    for (int c = 0; c < table.columnCount() && !pairs.empty(); ++c) {
        const Column& column = table.columns[c];
        if ((layout.uses(c) && c != layout.value) || namesBookkeeping(column.name) || namesUnits(column.name) ||
            numbersRows(table, c)) {
            continue;
        }
        const Measurements cells(column, {});
        if (c != layout.value && !(oneNumeric && numeric(c) && widespread) &&
            holdsLabels(table, c, cells, pairs, widespread, deepest)) {
            labels.push_back(c);
        } else if ((layout.value < 0 || c == layout.value) && isMeasured(cells, pairs)) {
            ++repeats.measured;
            repeats.onlyMeasured = repeats.measured == 1 ? c : -1;
            for (std::size_t p = 0; p < pairs.size(); ++p) {
                conflicts[p] =
                    conflicts[p] != 0 || std::abs(cells.value(pairs[p].first) - cells.value(pairs[p].second)) > 0 ? 1
                                                                                                                  : 0;
            }
        }
    }
    for (std::size_t p = 0; p < pairs.size(); ++p) {
        repeats.pairs.insert(repeats.pairs.end(), conflicts[p], pairs[p]);
    }
    std::map<int, double> shares;
    for (const int c : repeats.pairs.empty() ? std::vector<int>() : labels) {
        const auto apart = [&](const auto& pair) { return differs(table.columns[c], pair.first, pair.second); };
        shares[c] = 1.0 * std::ranges::count_if(repeats.pairs, apart) / repeats.pairs.size();
        if (shares[c] >= (widespread ? 0.55 : 0.9)) {
            repeats.tellers.push_back(c);
        }
    }
    std::ranges::stable_sort(repeats.tellers, std::greater(),
                             [&](int c) { return std::pair(!table.columns[c].describesFile, shares[c]); });
    return repeats;
}

} // namespace flingbn
