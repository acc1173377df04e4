#pragma once

#include "core/data/scalp_regions.h"
#include "core/model/fit.h"
#include "core/results/number_table.h"

#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// How many arrows lead from each region (rows) to each (columns), for the regions that have a variable.
NumberTable regionTable(std::span<const ScalpRegion> regions, std::span<const Edge> arrows);

} // namespace flingbn
