#pragma once

#include "core/data/curve_set.h"
#include "core/model/fit.h"

#include <vector>

namespace flingbn {

/// A posterior mean curve with its pointwise 95% credible band.
struct Band {
    std::vector<double> mean;
    std::vector<double> lower;
    std::vector<double> upper;
};

struct BasisSummary {
    std::vector<double> times;         ///< In the data's time unit.
    std::vector<Band> functions;       ///< Smoothest first; each has mean square 1.
    std::vector<double> varianceShare; ///< Each function's approximate share of the fitted curves' variance.
    /// How far the chains agreed on the single functions, and not just on their span: the mean absolute correlation
    /// of a chain's function with its match in the reference chain, before rotating.
    double agreement = 1;
};

/// Pools the draws' basis functions, after rotating each chain as a whole onto the most typical one.
BasisSummary summariseBasis(const Fit& fit, int points = 201);

/// The B-spline coefficients of a draw's functions, a row for each.
Grid<double> coefficientsOf(const Draw& draw);

/// The same for the mean functions of summariseBasis().
Grid<double> meanBasis(const Fit& fit);

/// `other` with its functions reordered and flipped to resemble those of `reference`, for overlaying two fits.
BasisSummary alignBasis(BasisSummary other, const BasisSummary& reference);

struct FittedCurve {
    std::vector<double> times;
    std::vector<double> values; ///< In the data's units.
};

/// One curve as the learned basis represents it. `curves` are those that were fitted.
FittedCurve fittedCurve(const Fit& fit, const CurveSet& curves, int subject, int variable, int points = 201);

} // namespace flingbn
