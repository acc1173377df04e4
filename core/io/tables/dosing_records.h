#pragma once

#include "core/base/journal.h"
#include "core/data/table.h"

namespace flingbn {

/// Whether the table has the columns that NONMEM reserves: TIME, DV, and AMT, EVID or MDV.
bool holdsDosingRecords(const Table& table);

/// Such a table with a column for each kind of observation and each kind of dose, by DVID or CMT, and a row for each
/// additional dose. What is no observation leaves those columns empty.
Table spreadDosingRecords(const Table& table, Journal& journal);

} // namespace flingbn
