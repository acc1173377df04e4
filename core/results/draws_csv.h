#pragma once

#include "core/model/fit.h"

#include <string>

namespace flingbn {

/// Edges less probable than this have no column among the draws.
constexpr double leastDrawnProbability = 0.1;

/// Every iteration after warm-up, laid out for R's posterior package: .chain, .iteration, .draw, the monitored
/// quantities, and a 0 or 1 for each edge[from,to]. That package needs chains of one length, so any that was stopped
/// short of the longest is left out. Throws an Error if the fit has no draws.
std::string drawsCsv(const Fit& fit);

} // namespace flingbn
