#pragma once

#include "core/analysis/array_store.h"
#include "core/data/curve_set.h"

// Curves within an analysis file.
namespace flingbn {

Json storeVariables(const std::vector<Variable>& variables);
std::vector<Variable> restoreVariables(const Json& json);

Json storeTimeAxis(const TimeAxis& axis);
TimeAxis restoreTimeAxis(const Json& json);

Json storeCurves(const CurveSet& curves, ArrayWriter& arrays);
CurveSet restoreCurves(const Json& json, std::string_view store);

} // namespace flingbn
