#pragma once

#include "core/data/curve_set.h"
#include "core/numeric/dense.h"

#include <memory>

// How a coarse reading comes from a latent Gaussian value.
namespace flingbn::dynamics {

struct Moments {
    double mean = 0;
    double variance = 1;
};

class CoarseLaw {
public:
    virtual ~CoarseLaw() = default;

    /// A reading's rough place on the latent scale.
    virtual double working(double reading) const = 0;
    /// The latent value's moments once the reading is known. Empty if the reading gives it exactly.
    virtual std::optional<Moments> given(double reading, Moments before) const = 0;
};

/// A rating is an ordinal probit, with cut points from its margin. A count is Poisson with a logarithmic link. A value
/// at its limit of detection is censored there, on the scale of `power`. Null for a variable that is not coarse.
std::unique_ptr<const CoarseLaw> coarseLawOf(const CurveSet& curves, int variable, double power);

} // namespace flingbn::dynamics
