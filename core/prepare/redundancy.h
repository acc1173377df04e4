#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"

namespace flingbn {

/// A variable that earlier ones determine.
struct Redundancy {
    int variable = 0;
    std::vector<int> sources; ///< One, if it is a copy apart from its scale and offset.
};

/// Finds copies among any curves, and weighted sums among curves that share their times. Constant variables are
/// ignored.
std::vector<Redundancy> findRedundancies(const CurveSet& curves, const Task& task = {});

} // namespace flingbn
