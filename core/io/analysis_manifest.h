#pragma once

#include "core/io/array_store.h"
#include "core/model/analysis.h"

// The JSON part of an analysis file.
namespace flingbn {

Json storeAnalysis(const Analysis& analysis, ArrayWriter& arrays);
/// Throws an Error if anything is missing, or refers to what is not there.
Analysis restoreAnalysis(const Json& manifest, std::string_view store);

} // namespace flingbn
