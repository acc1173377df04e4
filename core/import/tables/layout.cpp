#include "core/import/tables/layout.h"

#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/row_subjects.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn {

ColumnRole Layout::roleOf(int column) const {
    const auto among = [=](const std::vector<int>& columns) { return std::ranges::count(columns, column) > 0; };
    using enum ColumnRole;
    return among(subject)    ? Subject
           : among(time)     ? Time
           : among(name)     ? VariableName
           : column == value ? Value
           : column == unit  ? Unit
                             : Ignored;
}

Labels variablesOfRows(const Table& table, const Layout& layout) {
    Labels names;
    for (const int column : layout.name) {
        names = joinedLabels(std::move(names),
                             labelsOf(table.columns[column], table.rowCount(), LetterCase::Ignored, true));
    }
    return names;
}

std::vector<int> seriesOfRows(const Table& table, const Layout& layout) {
    Labels series = joinedLabels(peopleOfRows(table, layout.subject), variablesOfRows(table, layout));
    for (const int column : {layout.group, layout.trial}) {
        if (column >= 0) {
            Labels own = labelsOf(table.columns[column], table.rowCount(), LetterCase::Ignored);
            std::ranges::replace(own.ofRow, -1, static_cast<int>(own.names.size()));
            own.names.emplace_back();
            series = joinedLabels(std::move(series), own);
        }
    }
    std::ranges::for_each(series.ofRow, [](int& label) { ++label; });
    return series.ofRow;
}

bool anySuccession(std::span<const int> series, const std::function<bool(int, int)>& test) {
    std::vector<int> previous(series.size() + 2, -1);
    for (int row = 0; row < std::ssize(series); ++row) {
        if (const int before = std::exchange(previous[series[row] + 1], row); before >= 0 && test(before, row)) {
            return true;
        }
    }
    return false;
}

bool changesWithin(const Column& column, std::span<const int> series) {
    return anySuccession(series, [&](int a, int b) {
        const auto filled = [&](int row) { return column.textIndex(row) >= 0 || !std::isnan(column.number(row)); };
        return filled(a) && filled(b) &&
               (column.textIndex(a) != column.textIndex(b) ||
                (column.textIndex(a) < 0 && column.number(a) != column.number(b)));
    });
}

int unitColumnOf(const Table& table, const InputSettings& settings) {
    if (!settings.unitColumn.empty()) {
        return settings.unitColumn == "none" ? -1 : table.require(settings.unitColumn);
    }
    const auto found = std::ranges::find_if(
        table.columns, [](const Column& column) { return namesUnits(column.name) && !column.empty(); });
    return found == table.columns.end() ? -1 : static_cast<int>(found - table.columns.begin());
}

bool numbersRows(const Table& table, int index) {
    const Column& column = table.columns[index];
    const std::string key = nameKey(column.name);
    if (isOneOf(key, {"rownames", "row", "rownumber", "rowid", "unnamed0"}) || column.name == "(column 1)") {
        return true;
    }
    // It may start anywhere, and skip the rows that were deleted.
    int skips = 0;
    for (int row = 1; row < table.rowCount(); ++row) {
        const double step = column.number(row) - column.number(row - 1);
        if (!(step >= 1) || step != std::floor(step)) {
            return false;
        }
        skips += step > 1 ? 1 : 0;
    }
    return table.rowCount() >= 10
               ? 2 * skips < table.rowCount()
               : table.rowCount() > 3 && skips == 0 && (column.number(0) == 0 || column.number(0) == 1);
}

void showLayout(const Table& table, const Layout& layout, InputPreview& preview) {
    constexpr int shownRows = 30;
    preview.subject = table.joinedNames(layout.subject);
    preview.time = table.joinedNames(layout.time);
    preview.nameColumn = table.joinedNames(layout.name);
    preview.columns.clear();
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const Column& column = table.columns[c]; !column.describesFile) {
            preview.columns.push_back({column.name, layout.roleOf(c)});
            for (int row = 0; row < std::min(shownRows, table.rowCount()); ++row) {
                preview.columns.back().firstCells.push_back(column.display(row));
            }
        }
    }
}

} // namespace flingbn
