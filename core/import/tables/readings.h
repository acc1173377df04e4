#pragma once

#include "core/import/tables/proposal.h"
#include "core/import/tables/repeats.h"
#include "core/import/tables/row_times.h"

#include <optional>

namespace flingbn {

/// One way to read a table, and what it yields.
struct TableReading {
    Layout layout;
    double timeDoubt = 0;  ///< What the headers say against its source of times.
    double otherDoubt = 0; ///< And against the parts that were given to further columns.
    std::vector<Message> notices;

    RowTimes times;
    std::vector<NamedValue> labels;
    std::vector<int> series;
    Repeats repeats;
    double flaws = 0;
    std::optional<Message> failure; ///< Why its times cannot be read.

    double cost() const { return timeDoubt + otherDoubt + flaws; }
};

/// The readings that differ from one in a single part, not yet tried.
std::vector<TableReading> neighbouringReadings(const Table& table, const TableReading& reading,
                                               std::span<const TimeSource> sources, const InputSettings& settings);

} // namespace flingbn
