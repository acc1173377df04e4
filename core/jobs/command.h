#pragma once

#include "core/analysis/analysis.h"

#include <string>

namespace flingbn {

/// The line for a POSIX shell that repeats a fit and its studies exactly, writing to the folder "result".
std::string commandOf(const Analysis& analysis, const NamedFit& named);

/// The same for a comparison: one `compare` for two groups fitted together, otherwise a `fit` for each.
std::string commandOf(const Analysis& analysis, const Comparison& compared);

/// `word` as one argument in a POSIX shell, quoted only if it has to be.
std::string shellWord(const std::string& word);

/// What shellWord() gives on Windows, for its Command Prompt.
std::string windowsWord(const std::string& word);

} // namespace flingbn
