#pragma once

#include "core/base/message.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"

#include <span>

namespace flingbn {

/// The seconds from 1970 of each row, or missingValue where it has no date or a placeholder such as 1900-01-01. The
/// order of day and month is settled for each file. Throws an Error that asks if that is in doubt, or that names a cell
/// which is no date.
std::vector<double> readDates(const Table& table, const Column& column, const InputSettings& settings,
                              std::vector<Message>& notices);

/// The same for a date in three columns, or in two without its year. A month may have its name. Without a year, it is
/// empty if some are no dates, as the months of a study need not be.
std::vector<double> datesOfParts(const Table& table, const Column* year, const Column& month, const Column& day);

/// The same for numbers that are dates: 20231231, Unix stamps, or a spreadsheet's serial days under a header that says
/// "date". Empty if they are none of these.
std::vector<double> numbersAsDates(std::span<const double> numbers, const std::string& header);

} // namespace flingbn
