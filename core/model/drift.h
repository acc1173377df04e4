#pragma once

#include "core/model/fit.h"

#include <optional>
#include <string>

namespace flingbn {

/// A warning if the finished chains were all still moving one way after warm-up, and that changed the edges'
/// probabilities. Pooling more chains of the same length does not cure it.
std::optional<std::string> driftWarning(const Fit& fit);

/// The same question for the first so many chains, which must be finished.
bool areDrifting(const Fit& fit, int chainCount);

} // namespace flingbn
