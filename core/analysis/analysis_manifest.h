#pragma once

#include "core/analysis/analysis.h"
#include "core/analysis/array_store.h"

// The JSON part of an analysis file.
namespace flingbn {

Json storeAnalysis(const Analysis& analysis, ArrayWriter& arrays);
/// Throws an Error if anything is missing, or refers to what is not there.
Analysis restoreAnalysis(const Json& manifest, std::string_view store);

} // namespace flingbn
