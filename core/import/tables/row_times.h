#pragma once

#include "core/base/message.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"

namespace flingbn {

struct RowTimes {
    std::vector<double> ofRow; ///< missingValue where a row has none.
    TimeAxis axis;
    bool dates = false;
    bool clocks = false;
    double perUnit = 1;        ///< Dates and clock times are held in seconds, so that their differences are exact.
    bool byAppearance = false; ///< Whether labels were put in the order in which they first appear.
    std::vector<Message> notices;
};

/// Reads columns of numbers, dates, clock times or labels, the coarsest first. Any labels go to `shown` with their
/// times, even if it then throws an Error that names the first cell without one.
RowTimes readTimes(const Table& table, const std::vector<int>& columns, const InputSettings& settings,
                   std::vector<NamedValue>* shown = nullptr);

/// Carries clock times on past midnight, and adds a notice if times that otherwise rise go back. Rows with the same
/// number in `series` should follow each other in time.
void checkOrder(const Table& table, const std::string& name, std::span<const int> series, RowTimes& times);

} // namespace flingbn
