#pragma once

#include "core/data/input_preview.h"
#include "core/import/tables/cell_values.h"

#include <functional>

namespace flingbn {

/// Which columns of a table play which part. Several together give one label or time. A part that none plays is empty
/// or -1.
struct Layout {
    std::vector<int> subject;
    std::vector<int> time; ///< The coarsest first.
    std::vector<int> name; ///< With `value`, for a table with a row for each value.
    int value = -1;
    int unit = -1;
    int group = -1;
    int trial = -1;

    ColumnRole roleOf(int column) const;
    bool uses(int column) const { return roleOf(column) != ColumnRole::Ignored || column == group || column == trial; }
};

/// The variable that each row holds, or no rows if there is a column for each.
Labels variablesOfRows(const Table& table, const Layout& layout);

/// A number from 0 for each row, shared by those of one subject, group, trial and variable.
std::vector<int> seriesOfRows(const Table& table, const Layout& layout);

/// Calls `test` with each row and the previous row of the same series, until it holds.
bool anySuccession(std::span<const int> series, const std::function<bool(int, int)>& test);

bool changesWithin(const Column& column, std::span<const int> series);

/// The column of units that the settings name or a header suggests, or -1.
int unitColumnOf(const Table& table, const InputSettings& settings);

/// Whether the column merely counts the rows.
bool numbersRows(const Table& table, int column);

void showLayout(const Table& table, const Layout& layout, InputPreview& preview);

} // namespace flingbn
