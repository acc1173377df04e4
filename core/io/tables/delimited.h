#pragma once

#include "core/base/task.h"
#include "core/io/tables/table_builder.h"

namespace flingbn {

/// Reads the bytes of a CSV or TSV file, finding its encoding, separator and decimal mark.
TableFile readDelimited(std::string bytes, const InputSettings& settings = {}, const Task& task = {});

} // namespace flingbn
