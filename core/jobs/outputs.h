#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"
#include "core/io/json.h"
#include "core/io/own_outputs.h"

namespace flingbn {

/// The analysis file within an output folder.
std::string analysisPathIn(const std::string& folder);

/// Reads an analysis file, or the one within an output folder.
Analysis readOutput(const std::string& path, const Task& task);

/// Writes the analysis, and the tables and summary.json of its current comparison or else its current fit. Returns the
/// summary. One part of a divided run gets just its analysis file, and a null summary.
Json writeOutputs(const std::string& folder, const Analysis& analysis);

/// Whether the folder has an analysis whose fits and refits are all complete, or one that cannot be read.
bool holdsFinishedRun(const std::string& folder);

} // namespace flingbn
