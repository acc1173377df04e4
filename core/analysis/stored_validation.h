#pragma once

#include "core/analysis/array_store.h"
#include "core/model/fit.h"

namespace flingbn {

/// A fit's test on new subjects, and what is pooled for sharing.
void storeValidation(const Fit& fit, Json& json, ArrayWriter& arrays);
void restoreValidation(const Json& json, std::string_view store, Fit& fit);

} // namespace flingbn
