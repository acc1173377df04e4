#pragma once

#include "core/numeric/dense.h"
#include "core/numeric/rows.h"

namespace flingbn {

/// Each subject's log density, up to a constant, in the best regression with an intercept and Student's t residuals.
Vector studentLogDensities(const Rows& response, const std::vector<const Rows*>& causes, int subjects);

} // namespace flingbn
