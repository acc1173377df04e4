#pragma once

#include "core/analysis/array_store.h"
#include "core/model/fit.h"
#include "core/model/study.h"

// Fits and studies within an analysis file.
namespace flingbn {

/// "agreed", "budget_spent" and so on.
std::string terminationKey(Termination termination);

/// Settings saved in format 1 stand for the paper's law, with no transforms and no checks of direction.
FitSettings restoreSettings(const Json& json);

Json storeFit(const Fit& fit, ArrayWriter& arrays);
Fit restoreFit(const Json& json, std::string_view store);

/// A null pointer is stored as null.
Json storeStudy(const Study* study, ArrayWriter& arrays);
std::shared_ptr<const Study> restoreStudy(const Json& json, std::string_view store, StudyKind kind, int variableCount);

} // namespace flingbn
