#pragma once

#include "core/model/fit.h"

#include <vector>

namespace flingbn {

/// What the unmeasured causes of a fit do directly, apart from what reaches a variable through its measured causes.
struct HiddenCauses {
    /// A row for each cause, the strongest first: how many standard deviations of each variable go with one of its own.
    /// Several causes can be turned into one another, so only their span is known; these rows are orthogonal.
    Grid<double> loadings;

    int count() const { return loadings.rows(); }
    /// The variance that they add to a variable, as a share of its own.
    double shareOf(int variable) const;
    /// The variables with a notable share, the largest first.
    std::vector<int> driven() const;
};

/// Empty if the fit has none.
HiddenCauses summariseHidden(const Fit& fit);

} // namespace flingbn
