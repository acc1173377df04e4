#pragma once

#include "core/io/input_files.h"
#include "core/prepare/dataset.h"

namespace flingbn {

/// The curves of tables that hold subjects, after the steps for evenly sampled signals.
Dataset loadTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                   Journal& journal, const Task& task);

} // namespace flingbn
