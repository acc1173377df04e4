#pragma once

#include "core/base/task.h"
#include "core/data/table.h"
#include "core/prepare/dataset.h"

namespace flingbn {

/// The curves that a table holds, in any of its shapes, for the subjects and rows that the settings keep. Reference
/// channels that are not among the variables asked for come last.
Dataset curvesOfTable(Table table, const InputSettings& settings, InputPreview& preview, Journal& journal,
                      const Task& task = {});

} // namespace flingbn
