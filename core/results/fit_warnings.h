#pragma once

#include "core/model/fit.h"

namespace flingbn {

/// What a reader of a fit's figures must be told, the gravest first. The fit must have draws.
std::vector<std::string> fitWarnings(const Fit& fit, Reading reading);

/// The edges that prior knowledge demands, sorted.
std::vector<Edge> requiredEdges(const Fit& fit);

} // namespace flingbn
