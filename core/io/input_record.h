#pragma once

#include "core/base/task.h"
#include "core/data/input_settings.h"
#include "core/io/json.h"

#include <map>

// What is kept of a study's files, so that a rerun can find them and tell whether they have changed.
namespace flingbn {

/// Every setting that names a file or a folder.
std::vector<std::string*> pathsIn(InputSettings& settings);

/// The CRC-32 and the size of each input, by its path. A folder's covers all its files but the program's own outputs,
/// and a header's also the files of the same name that hold its signals.
std::map<std::string, std::string> checksumsOf(InputSettings settings, const Task& task = {});

Json checksumsToJson(const std::map<std::string, std::string>& checksums);
/// Those under the key "checksums" of a record. Earlier releases wrote none.
std::map<std::string, std::string> checksumsIn(const Json& record);

/// Where an input is now. The longest end of its path that exists in or above `folder` comes first, so that a study
/// that was moved or copied uses its own files. Otherwise it is the path itself.
std::string relocated(const std::string& path, const std::string& folder);

} // namespace flingbn
