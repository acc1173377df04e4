#pragma once

#include "core/base/message.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"

#include <span>

namespace flingbn {

/// A number if `number` is one, and otherwise text that may spell one.
struct TableCell {
    std::string_view text;
    double number = missingValue;
};

/// A row that is kept until its part in the table is known.
struct HeldRow {
    int line = 0;
    std::vector<std::pair<std::string, double>> cells; ///< Up to the last that is filled.
    int filled = 0;
    int numbers = 0;

    std::vector<TableCell> view() const;
};

struct TableHeader {
    std::vector<std::string> names; ///< Those of several rows are joined by spaces.
    std::vector<std::string> units;
    std::size_t firstData = 0; ///< Among the rows.
    std::vector<Message> notices;
};

/// Finds the header among a table's first rows, with any titles above it and labels below it.
TableHeader findHeader(std::span<const HeldRow> rows, DecimalMark mark, const InputSettings& settings);

} // namespace flingbn
