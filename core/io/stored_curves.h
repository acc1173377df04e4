#pragma once

#include "core/data/curve_set.h"
#include "core/io/array_store.h"

// Curves within an analysis file.
namespace flingbn {

Json storeVariables(const std::vector<Variable>& variables);
std::vector<Variable> restoreVariables(const Json& json);

Json storeTimeAxis(const TimeAxis& axis);
TimeAxis restoreTimeAxis(const Json& json);

Json storeCurves(const CurveSet& curves, ArrayWriter& arrays);
CurveSet restoreCurves(const Json& json, std::string_view store);

} // namespace flingbn
