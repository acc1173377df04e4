#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

#include <string>

// PDF reports: the findings, then methods, diagnostics, data and settings. They show results as the
// analysis's view does. `command` is the line that repeats the work. Each throws an Error if a fit has no draws.
namespace flingbn {

std::string reportPdf(const Analysis& analysis, const NamedFit& named, const std::string& command,
                      const Task& task = {});

/// The comparison, followed by both of its fits.
std::string reportPdf(const Analysis& analysis, const Comparison& compared, const std::string& command,
                      const Task& task = {});

} // namespace flingbn
