#pragma once

#include "core/model/fit.h"
#include "core/numeric/rows.h"

namespace flingbn {

/// Both laws are symmetric, and blind to skew. Regressing the wrong way mixes two disturbances, which leaves less of
/// it. Returns the log likelihood ratio for the edge against its reverse, given each end's other causes, as far as
/// third moments tell it; 0 if there are too few subjects.
double skewRatio(const std::vector<Rows>& scores, int subjects, Edge edge, std::vector<int> causesOfFrom,
                 std::vector<int> causesOfTo);

} // namespace flingbn
