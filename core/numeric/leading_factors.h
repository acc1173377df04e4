#pragma once

#include "core/numeric/dense.h"

namespace flingbn {

/// The `count` rows F for which F'F is nearest to a a', the longest first. Each sums to zero or more.
Matrix leadingFactors(const Matrix& a, int count);

} // namespace flingbn
