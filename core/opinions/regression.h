#pragma once

#include "core/numeric/dense.h"

// Regressions among standardised scores, from their correlations.
namespace flingbn {

/// What the extended Bayesian information criterion charges for a coefficient, in log likelihood. The plain one lets
/// in about one in fifty, which would link most pairs of variables through one of their K^2 pairs of scores.
double coefficientPrice(int subjects, int scoreCount);

/// The share of a score's variance that some others leave unexplained.
double residualShare(const Matrix& correlations, int node, const std::vector<int>& causes);

/// The candidates that stepwise regression keeps, at that price for each.
std::vector<int> stepwiseCauses(const Matrix& correlations, int subjects, int node, const std::vector<int>& candidates);

} // namespace flingbn
