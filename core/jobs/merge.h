#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

#include <vector>

namespace flingbn {

/// Joins the parts of a divided run, in any order, into what one machine would have produced. Throws an Error if a part
/// is missing, repeated, unfinished, or from other data or settings.
Analysis mergeAnalyses(std::vector<Analysis> parts, const Task& task = {});

} // namespace flingbn
