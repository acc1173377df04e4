#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// The order-independent PC algorithm (Colombo and Maathuis 2014) with Fisher's z tests at some level, given at most
/// three others. The edges are sorted, and one without a direction is listed both ways.
std::vector<Edge> pcEdges(const Matrix& correlations, int subjects, double level, const Task& task = {});

/// The extended Bayesian information criterion of such a result, as a log likelihood: the greater the better.
double patternScore(const Matrix& correlations, int subjects, const std::vector<Edge>& edges);

} // namespace flingbn
