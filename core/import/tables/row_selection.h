#pragma once

#include "core/import/tables/row_subjects.h"
#include "core/import/tables/row_times.h"

namespace flingbn {

/// Keeps the rows that meet the conditions on columns that change within subjects, and returns the other conditions.
std::vector<NamedValue> filterRows(std::vector<int>& rows, const Table& table, const InputSettings& settings,
                                   const std::function<bool(int column)>& describesSubjects);

/// Counts the rows' times from their origin, in the unit of their axis.
void setOrigin(RowTimes& times, std::span<const int> rows, const RowSubjects& subjects, const InputSettings& settings,
               Journal& journal);

/// Whether the variable is an amount, such as a dose, whose values at one time add up.
bool addsUp(const Variable& variable, const InputSettings& settings);

/// One value for several of a subject and time, which are in the order of their rows.
double combineRepeats(std::span<const double> values, const Variable& variable, const InputSettings& settings);

/// Says what became of so many repeats, those that add up aside.
void noteRepeats(long long count, const InputSettings& settings, Journal& journal);

} // namespace flingbn
