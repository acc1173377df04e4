#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

namespace flingbn {

/// Some neighbouring components, first <= k < end.
struct ComponentRange {
    int first = 0;
    int end = 0;
};

/// What a sweep asks of a law about its own parameters.
class LawUpdates {
public:
    virtual ~LawUpdates() = default;

    /// Multiplies the variances of some components in `dispersion` by a factor, for a node with these parents and
    /// effects. Returns the change in the log prior density, with the Jacobian.
    virtual double rescale(const Model& model, const ChainState& state, const Parents& parents, const Matrix& effects,
                           ComponentRange range, double factor, Dispersion& dispersion) const = 0;
    /// The change in the disturbances' log density, with the weights summed out, if the basis were turned in the plane
    /// of two functions.
    virtual double turnLogRatio(const Model& model, const ChainState& state, const Matrix& turn, int first,
                                int second) const = 0;
    /// Whether the law tells one turn of the basis from another.
    virtual bool fixesRotation() const = 0;
    /// Makes a dispersion follow a turn of the basis.
    virtual void rotateDispersion(Dispersion& dispersion, const Matrix& turn) const = 0;
    /// Draws the weights and the law's own parameters. Returns the log density of the disturbances, the effects and
    /// those parameters, up to a constant.
    virtual double update(const Model& model, ChainState& state, Random& random) const = 0;
    /// The typical size of an effect's entries, for the trace.
    virtual double effectSize(const Model& model, const ChainState& state) const = 0;
};

} // namespace flingbn
