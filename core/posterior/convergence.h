#pragma once

#include "core/base/grid.h"
#include "core/posterior/diagnostics.h"

namespace flingbn {

/// The diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), from a row for each chain.
Convergence convergenceOf(const Grid<double>& chains);

} // namespace flingbn
