#pragma once

#include "core/model/chain_state.h"

namespace flingbn {

/// What the updates of the scores ask of a law. W is the K x K precision of one subject's disturbances, given their
/// weights.
class GaussianTerms {
public:
    virtual ~GaussianTerms() = default;

    /// packed += W
    virtual void addPrecision(const Dispersion& dispersion, Rows& packed) const = 0;
    /// packed += B' W B
    virtual void addPrecisionThrough(const Dispersion& dispersion, Coefficients effect, Rows& packed) const = 0;
    /// out receives W x. They may be the same rows.
    virtual void weigh(const Dispersion& dispersion, const Rows& x, Store how, Rows& out) const = 0;
    /// packed = W packed W
    virtual void weighBothSides(const Dispersion& dispersion, Rows& packed) const = 0;
    /// The typical variance of one component's disturbances.
    virtual double variance(const Dispersion& dispersion, int component) const = 0;
};

} // namespace flingbn
