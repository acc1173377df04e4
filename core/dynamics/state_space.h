#pragma once

#include "core/numeric/dense.h"

#include <optional>

// For one subject, less the mean curves:
//
//     state      x(t) = A_1 x(t - 1) + ... + A_m x(t - m) + e(t),    e ~ N(0, Q)
//     measured   y(t) = x(t) + level + noise,                        level ~ N(0, S), noise ~ N(0, diag R)
//
// The filter's state stacks x(t) to x(t - m + 1), the levels, and the amounts of the panel's shapes.
namespace flingbn::dynamics {

/// The parameters, or a gradient or a step in them.
struct Parameters {
    Matrix effects;     ///< A: [effect, (lag - 1) * p + cause].
    Matrix innovations; ///< Q
    Matrix levels;      ///< S
    Vector noise;       ///< R
    Matrix roles;       ///< B and C side by side: [variable, column of the design].

    int variables() const { return effects.rows(); }
    int moving() const { return effects.columns(); } ///< The length of the part of the state that moves.
    int lags() const { return moving() / variables(); }
};

/// Of the same shape.
Parameters zeroLike(const Parameters& parameters);
/// a += factor * b
void add(Parameters& a, double factor, const Parameters& b);
double dot(const Parameters& a, const Parameters& b);
using flingbn::dot;
/// The same process, written with more lags.
Parameters withLags(Parameters parameters, int lags);

/// T x for the companion matrix T, with a state in each column.
Matrix advanced(const Matrix& effects, const Matrix& x);
/// T' x
Matrix retreated(const Matrix& effects, const Matrix& x);

/// The sum of T^k W T'^k over all k, on the moving part of the state. Empty unless the process is stationary.
std::optional<Matrix> lyapunovSum(const Matrix& companion, Matrix w);
Matrix companionOf(const Matrix& effects);

bool hasPositiveVariances(const Parameters& parameters);
/// The covariance of the moving state. Empty unless the process is stationary and every variance is positive.
std::optional<Matrix> stationaryCovariance(const Parameters& parameters);

} // namespace flingbn::dynamics
