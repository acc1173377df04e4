#pragma once

#include "core/data/curve_set.h"
#include "core/model/reduced_curves.h"
#include "core/pilot/pilot.h"

// What a pilot fit leaves over says whether the noise is white, and whether the mean curves were well estimated.
namespace flingbn {

struct NoiseColour {
    double correlation = 0;      ///< Between neighbouring points.
    bool autoregressive = false; ///< Whether first-order autoregression describes it.
};

NoiseColour noiseColour(const CurveSet& curves, const ReducedCurves& reduced, const Pilot& pilot);

/// Whether most variables' residuals follow some other variable's, which noise would not. Needs a shared grid.
bool residualsAreShared(const CurveSet& curves, const ReducedCurves& reduced, const Pilot& pilot);

/// Moves the mean curves of sparse data towards their generalised least-squares estimates, and returns the B-spline
/// coefficients of what it subtracted from each variable. A mean that ignores which points belong to one subject
/// leaves offsets that the model, having no intercepts, would explain with edges.
Matrix recentre(ReducedCurves& reduced, const Pilot& pilot);

} // namespace flingbn
