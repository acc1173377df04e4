#pragma once

#include "core/numeric/dense.h"

namespace flingbn {

/// For each column of a square matrix of costs, the row that it gets when the total is least.
std::vector<int> cheapestAssignment(const Matrix& costs);

} // namespace flingbn
