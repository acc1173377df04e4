#pragma once

#include "core/base/journal.h"
#include "core/import/tables/layout.h"
#include "core/import/tables/time_columns.h"

namespace flingbn {

/// Columns that could give the times, the coarsest first.
struct TimeSource {
    std::vector<int> columns;
    double doubt = 0; ///< 0 for a column headed "time", and about 1 more for each step down to a mere hint.
};

/// Those whose headers or texts speak of time, the parts of a date together, and any whose numbers never fall within a
/// subject; the likeliest first. `people` has a number for the subject of each row.
std::vector<TimeSource> timeSources(const Table& table, const Layout& layout, std::span<const int> people,
                                    const TimeColumns& headers);

// Other ways in which a table can give its times. Each gives no columns if it does not apply.

/// By the names of the files or sheets, if each has one row for a subject. It adds a column.
std::vector<int> timesOfPieces(Table& table, std::span<const int> series);

/// Adds a column that counts each series' rows from 1.
std::vector<int> rowOrder(Table& table, std::span<const int> series);

/// For a reshaped table: a column such as date1, date2 that gives each subject's own times.
std::vector<int> ownTimes(const Table& table, const Layout& layout, std::span<const int> series);

/// Adds a column of a source column's texts without the words at either end that they all share, and returns it.
int addTimesOfNames(Table& table, int column);

} // namespace flingbn
