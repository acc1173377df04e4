#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/reduced_curves.h"

namespace flingbn {

/// The share of the observations near each of some evenly spaced times, with a little spread evenly so that no spline
/// goes unweighted.
Vector timeWeights(const CurveSet& curves, int splineCount);

/// The cross-products of centred curves with the splines. A `noiseCorrelation` other than 0 needs a shared grid, and
/// weights them for first-order autoregressive noise.
ReducedCurves reduce(const CurveSet& curves, int splineCount, const Vector& timeWeights, double noiseCorrelation = 0,
                     const Task& task = {});

/// Reweights curves on a shared grid for noise whose variance within the span of `basis` is `share` of that outside.
void discountNoiseWithin(ReducedCurves& reduced, const Matrix& basis, double share);

} // namespace flingbn
