#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads an EEGLAB data set (.set), continuous or epoched, with its samples inside it or in an .fdt file.
Recording readEeglab(const std::string& path, const Task& task = {});

} // namespace flingbn
