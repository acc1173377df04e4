#pragma once

#include "core/import/tables/proposal.h"
#include "core/import/tables/repeats.h"
#include "core/import/tables/row_times.h"

#include <map>
#include <optional>

namespace flingbn {

/// One way to read a table, and what it yields.
struct TableReading {
    Layout layout;
    double timeDoubt = 0;                  ///< What the headers say against its source of times.
    double otherDoubt = 0;                 ///< And against the parts that were given to further columns.
    std::map<ColumnRole, Message> notices; ///< On the latest change to each part.

    RowTimes times;
    std::vector<NamedValue> labels;
    std::vector<int> series;
    Repeats repeats;
    double flaws = 0;
    std::optional<Message> failure;     ///< Why its times cannot be read.
    std::vector<OfferedReading> rivals; ///< Itself and any others that are as good, if there are such.

    double cost() const { return timeDoubt + otherDoubt + flaws; }
};

// These give readings that are not yet tried.

TableReading withTimesFrom(const Table& table, const TableReading& reading, const TimeSource& source);

/// Those that give one more column a part, or take the subjects from another.
std::vector<TableReading> neighbouringReadings(const Table& table, const TableReading& reading,
                                               const InputSettings& settings);

} // namespace flingbn
