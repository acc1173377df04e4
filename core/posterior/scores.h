#pragma once

#include "core/data/curve_set.h"
#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// One variable's curves as weights of some basis functions, on the fitted scale.
struct VariableScores {
    Matrix bySubject; ///< A row for each subject: the expected scores given that curve alone.
    Matrix moments;   ///< K x K: the scores' covariance, without the noise of measurement.
};

/// `basis` has a row of spline coefficients for each function, and `curves` are those that were fitted.
VariableScores scoresOf(const Fit& fit, const CurveSet& curves, const Matrix& basis, int variable);

/// How many of a variable's own units go with one on the fitted scale. For a variable that was fitted at a power, this
/// holds near its typical value.
double ownScale(const Fit& fit, int variable);

double trace(const Matrix& square);

} // namespace flingbn
