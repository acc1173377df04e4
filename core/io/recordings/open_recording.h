#pragma once

#include "core/data/recording.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Opens a recording in any format, with its BIDS tables, and works out whose it is. `subject` is "file" or "folder"
/// to say what names the person, or empty to guess. An Error does not name the file.
Recording openRecording(const InputFile& file, const std::string& subject, const Task& task);

/// The person that a path suggests: "sub-01", "S001" or "P12" at the start of the file's or a folder's name. Failing
/// that, the path without its extension and any run number.
std::string personInPath(const std::string& path);

} // namespace flingbn
