#pragma once

#include "core/data/curve_set.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"

namespace flingbn {

struct RowTimes {
    std::vector<double> ofRow; ///< missingValue where a row has none.
    TimeAxis axis;
    bool dates = false;
    double perUnit = 1; ///< Dates and clock times are held in seconds, so that their differences are exact.
};

/// Whether the column's first text is a date or a clock time.
bool holdsDatesOrClocks(const Column& column);

/// Reads a column of numbers, dates or clock times. Throws an Error that names the first cell that is none of these,
/// or that asks whether the day or the month comes first.
RowTimes readTimes(const Table& table, int column, const InputSettings& settings);

/// The axis that a header such as "Time (ms)" or "time_s" describes.
TimeAxis axisNamed(const std::string& header);

} // namespace flingbn
