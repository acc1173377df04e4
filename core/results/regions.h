#pragma once

#include "core/model/fit.h"
#include "core/results/number_table.h"

#include <span>
#include <string>
#include <vector>

namespace flingbn {

enum class ScalpRegion { Frontal, Central, Parietal, Occipital, LeftTemporal, RightTemporal, Unplaced };
constexpr int regionCount = 7;

std::string regionName(ScalpRegion region);

/// Each variable's region: from the names if the placed ones all follow the 10-05 system, otherwise from positions.
std::vector<ScalpRegion> scalpRegions(const std::vector<Variable>& variables);

/// How many arrows lead from each region (rows) to each (columns), for the regions that have a variable.
NumberTable regionTable(std::span<const ScalpRegion> regions, std::span<const Edge> arrows);

} // namespace flingbn
