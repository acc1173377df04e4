#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/numeric/dense.h"

// With c times the saved effect in the model, a new subject's log density is c * linear - c^2 * square / 2 above that
// without the effect. This is exact for a Gaussian regression, and holds to second order in the other models.
namespace flingbn::validation {

/// Each has a value for each new subject.
struct ArrowGains {
    Edge edge;
    Vector linear;
    Vector square;

    /// Of the saved effect as it is.
    Vector gains() const;
};

struct Gains {
    std::vector<ArrowGains> arrows; ///< Those that the new subjects can test.
    Vector overNone;
    Vector overReversed;
};

/// The regressions of the saved subjects' scores, tried on the new subjects' scores in the saved basis.
Gains basisGains(const Fit& fit, const std::vector<Edge>& arrows, const CurveSet& saved, const CurveSet& fresh);

/// The saved coefficients in the new subjects' likelihood, in which all else is free.
Gains dynamicGains(const Fit& fit, const std::vector<Edge>& arrows, const CurveSet& fresh, const Task& task);

} // namespace flingbn::validation
