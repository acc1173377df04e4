#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

#include <string>

// The .flingbn file, which docs/file-formats.md describes.
namespace flingbn {

/// Replaces the file atomically.
void writeAnalysis(const std::string& path, const Analysis& analysis, const Task& task = {});

/// Throws an Error that tells a foreign, a newer and a damaged file apart.
Analysis readAnalysis(const std::string& path, const Task& task = {});

/// Whether the file is meant as an analysis, by its extension or its first bytes.
bool isAnalysisFile(const std::string& path);

} // namespace flingbn
