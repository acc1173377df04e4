#pragma once

#include "core/model/fit.h"
#include "core/pilot/model_data.h"

#include <optional>

namespace flingbn {

/// A curved effect leaves residuals that are not Gaussian, so a linear model can be sure of the wrong direction. This
/// fits the pair both ways, each with and without a bend, and given each end's other causes.
///
/// Returns the log likelihood ratio of the better fit in the edge's direction to the better one in the reverse, but
/// only if the direction that wins gains clearly more from the bend than the other.
std::optional<double> curvedDirection(const ModelData& data, Edge edge, const std::vector<int>& causesOfFrom,
                                      const std::vector<int>& causesOfTo);

} // namespace flingbn
