#pragma once

#include "core/data/curve_set.h"
#include "core/numeric/dense.h"
#include "core/numeric/rows.h"
#include "core/numeric/subject_mean.h"

#include <vector>

// Curves beside their own and each other's earlier values. A lag counts observations, not time, so the same code serves
// even grids, uneven visits, and variables that are measured at different times.
namespace flingbn {

/// The mean number of values in the curves that have any.
double pointsInACurve(const CurveSet& curves);
/// A quarter of that, from 1 to 4.
int lagsFor(const CurveSet& curves);
/// The median time between neighbouring values; 0 if no curve has two.
double typicalStep(const CurveSet& curves);

/// One variable's observations, a lane for each, subject after subject.
class Targets {
public:
    /// Keeps those that have `lags` earlier values, and a reference to the curves.
    Targets(const CurveSet& curves, int variable, int lags);

    int count() const { return starts_.back(); }
    /// Fills `lags` rows, from `row` on, with a variable's last values before each observation, the latest first. With
    /// `present`, a value at the same time counts as one. Where there is none, the mean of 0 stands in.
    void fill(Rows& rows, int row, int variable, int lags, bool present) const;
    /// Puts a row back into one variable of other curves, at the observations' times.
    void store(const double* row, CurveSet& curves, int variable) const;

private:
    const CurveSet& curves_;
    int variable_;
    std::vector<int> firsts_; ///< Each subject's first observation that is kept.
    std::vector<int> starts_; ///< Each subject's first lane, and then the number of lanes.
};

/// The first row less its least-squares fit on the next `count`, from the cross-products of all rows.
Rows residualOf(const Rows& rows, const Matrix& products, int count);

/// For each lag from -most to most, each subject's sum of a's values times b's values that many observations later.
std::vector<SubjectMean> laggedProducts(const CurveSet& curves, int a, int b, int most);

} // namespace flingbn
