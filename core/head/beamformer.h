#pragma once

#include "core/base/task.h"
#include "core/head/regions.h"

namespace flingbn::head {

struct RegionCurves {
    CurveSet curves;
    std::vector<std::pair<int, int>> confusable; ///< Regions that one person's recording could not tell apart.
};

/// Turns channels into regions. A region's curve is a linearly constrained minimum variance beamformer's, for the
/// pattern with the most power. The subjects' moments keep all that the head model can see, and the regions' patterns.
/// `gains` has a matrix [source, channel] for each region, and every subject must have trials.
RegionCurves toRegions(const CurveSet& channels, const std::vector<Region>& regions, const std::vector<Matrix>& gains,
                       const Task& task);

} // namespace flingbn::head
