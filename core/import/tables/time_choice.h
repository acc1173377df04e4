#pragma once

#include "core/base/journal.h"
#include "core/import/tables/layout.h"
#include "core/import/tables/time_columns.h"

namespace flingbn {

// The ways in which a table can give its times without saying which, in the order to try them. `people` has a number
// for the subject of each row. Each gives no columns if it does not apply.

/// By a header or by texts that speak of time. A date and a clock go together.
std::vector<int> namedTimeColumns(const Table& table, const Layout& layout, std::span<const int> people,
                                  Journal& journal);

/// By the names of the files or sheets, if each has one row for a subject. It adds a column.
std::vector<int> timesOfPieces(Table& table, std::span<const int> series);

/// By numbers that never fall within a subject.
std::vector<int> risingColumn(const Table& table, const Layout& layout, std::span<const int> people,
                              const TimeColumns& headers);

/// Adds a column that counts each series' rows from 1.
std::vector<int> rowOrder(Table& table, std::span<const int> series);

/// For a reshaped table: a column such as date1, date2 that gives each subject's own times.
std::vector<int> ownTimes(const Table& table, const Layout& layout, std::span<const int> series);

/// Adds a column of a source column's texts without the words at either end that they all share, and returns it.
int addTimesOfNames(Table& table, int column);

} // namespace flingbn
