#pragma once

#include "core/data/curve_set.h"
#include "core/numeric/dense.h"

namespace flingbn {

// Spherical splines of order 4 with 50 Legendre terms and a smoothing of 1e-5 (Perrin et al. 1989).

/// The matrix that takes values at `from` to values at `to`.
Matrix splineInterpolation(std::span<const Position> from, std::span<const Position> to);

/// The matrix that takes potentials to their current source density, per square of the unit of `radius`.
Matrix surfaceLaplacian(std::span<const Position> places, double radius);

} // namespace flingbn
