#pragma once

#include "core/model/fit.h"
#include "core/numeric/dense.h"
#include "core/numeric/rows.h"

#include <vector>

namespace flingbn {

/// A test of residuals needs so many more subjects than regressors.
constexpr int leastFreedom = 15;

/// What a regression on some causes, with an intercept, leaves of a variable's scores among the chosen subjects.
Rows residualScores(const std::vector<Rows>& scores, const std::vector<int>& chosen, int variable,
                    const std::vector<int>& causes);

/// How clearly an effect's residual scores depend on one cause's scores among the chosen subjects, as a z-value. The
/// residuals are from a regression on that cause and on `otherCauses`. It is the larger of two tests: distance
/// covariance, which finds curved effects, and the rank correlation of the two sizes, which finds disturbances that
/// grow with the cause.
/// Empty if there are too few subjects to tell.
std::optional<double> dependence(const std::vector<Rows>& scores, const std::vector<int>& chosen, Edge edge,
                                 const std::vector<int>& otherCauses);

/// The subjects with at least the median number of values of a pair, or 16. The scores of the others are shrunk in both
/// variables at once, which would pass for dependence.
std::vector<int> wellMeasured(const CurveSet& curves, Edge pair);

} // namespace flingbn
