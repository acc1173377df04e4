#pragma once

#include "core/io/input_files.h"
#include "core/io/tables/table_builder.h"

namespace flingbn {

/// Reads an SPSS, Stata or SAS data file, with its value labels, dates and declared missing values.
TableFile readStatisticsFile(const InputFile& file, const InputSettings& settings, const Task& task);

} // namespace flingbn
