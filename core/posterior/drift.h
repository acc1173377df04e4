#pragma once

#include "core/model/fit.h"

#include <optional>
#include <string>

namespace flingbn {

/// A warning if the finished chains were all still moving one way after warm-up, and that changed an edge's
/// probability. Pooling more chains of the same length does not cure it.
std::optional<std::string> driftWarning(const Fit& fit);

} // namespace flingbn
