#pragma once

#include "core/analysis/array_store.h"
#include "core/model/fit.h"

namespace flingbn {

/// Adds a fit's differences and influences to its object.
void storeDifferences(const Fit& fit, Json& json, ArrayWriter& arrays);
void restoreDifferences(const Json& json, std::string_view store, Fit& fit);

} // namespace flingbn
