#pragma once

#include "core/data/table.h"

namespace flingbn {

/// Whether several columns are named as one measurement at different times: "read1", "read2", or just "0.5", "1".
bool hasTimeColumns(const Table& table);

/// The table with a row for each row and time, a last column of times, and a column for each measurement.
Table stackTimeColumns(const Table& table);

} // namespace flingbn
