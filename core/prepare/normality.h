#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/data/curve_set.h"

#include <map>
#include <optional>

namespace flingbn {

/// The Shapiro-Wilk test by Royston's (1995) approximations. It keeps the weights of each sample size that it meets.
class ShapiroWilk {
public:
    struct Result {
        double statistic = 1;
        double pValue = 1;
    };

    static constexpr std::size_t largestSample = 5000;

    /// Nothing for fewer than 3 values, more than largestSample, or values that are all the same.
    std::optional<Result> test(std::vector<double> sample);

private:
    std::map<std::size_t, std::vector<double>> weightsBySize_;
};

/// Shapiro-Wilk p-values across subjects, for each variable (row) at each of some times (column).
struct NormalityMap {
    std::vector<double> times;
    Grid<double> pValues; ///< NaN where there is too little to test.
};

/// Tests at up to `mostTimes` times. Uneven visits are put in stretches of time that hold equally many, and each
/// subject gives its first value in a stretch.
NormalityMap normalityMap(const CurveSet& curves, int mostTimes, const Task& task = {});

} // namespace flingbn
