#pragma once

#include "core/dynamics/information.h"

namespace flingbn::dynamics {

/// An estimate whose variances also allow for the spread between subjects.
struct Widened {
    Vector mean;
    Matrix covariance;
    /// For each term, the matrix that takes its coefficients to units in which their sum of squares is its gain: about
    /// twice the log likelihood that it adds to one observation.
    std::vector<Matrix> toGain;
};

/// Raises the variance of each of the first `terms` terms to the sandwich estimate over subjects where that is larger,
/// and further as Student's t would where few subjects carry it. Correlations stay.
Widened widened(const Estimate& estimate, int terms, int width, double observations);

/// The same for partial correlations, whose gains are their squares.
Widened widenedCorrelations(const Estimate& estimate);

} // namespace flingbn::dynamics
