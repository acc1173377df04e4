#pragma once

#include "core/model/fit.h"
#include "core/numeric/rows.h"

#include <vector>

namespace flingbn {

/// How clearly an effect's residual scores depend on one cause's scores, as a z-value. The residuals are from a
/// regression on that cause and on `otherCauses`. It is the larger of two tests: distance covariance, which finds
/// curved effects, and the rank correlation of the two sizes, which finds disturbances that grow with the cause.
double dependence(const std::vector<Rows>& scores, int subjects, Edge edge, const std::vector<int>& otherCauses);

} // namespace flingbn
