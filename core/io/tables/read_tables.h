#pragma once

#include "core/data/input_preview.h"
#include "core/data/table.h"
#include "core/io/input_files.h"
#include "core/io/tables/table_builder.h"

namespace flingbn {

TableFile readTable(const InputFile& file, const InputSettings& settings, InputPreview& preview, const Task& task);

/// The rows of all the files as one table. Columns named "file" and "folder" are added, unless it has its own.
Table readTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                 Journal& journal, const Task& task);

} // namespace flingbn
