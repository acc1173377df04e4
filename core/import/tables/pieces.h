#pragma once

#include "core/data/input_preview.h"
#include "core/data/table.h"
#include "core/io/input_files.h"

namespace flingbn {

/// The files and sheets as one table. Pieces with the same kind of rows are stacked, with columns named "file", "sheet"
/// and "folder" that say where each row came from. A piece with a row for each subject and columns of its own is joined
/// by id.
Table readPieces(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                 Journal& journal, const Task& task);

} // namespace flingbn
