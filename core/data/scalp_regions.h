#pragma once

#include "core/data/curve_set.h"

namespace flingbn {

enum class ScalpRegion { Frontal, Central, Parietal, Occipital, LeftTemporal, RightTemporal, Unplaced };
constexpr int regionCount = 7;

std::string regionName(ScalpRegion region);

/// Each variable's region: from the names if the placed ones all follow the 10-05 system, otherwise from positions.
std::vector<ScalpRegion> scalpRegions(const std::vector<Variable>& variables);

} // namespace flingbn
