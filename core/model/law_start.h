#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

namespace flingbn {

/// What starts a chain under a law. None of it keeps the posterior.
class LawStart {
public:
    virtual ~LawStart() = default;

    /// Suits a node's dispersion to the size of its disturbances.
    virtual void resetDispersion(const Model& model, Node& node) const = 0;
    /// Gives a node these parents, with effects and a dispersion that suit them.
    virtual void startFamily(const Model& model, ChainState& state, int node, const Parents& parents,
                             Random& random) const = 0;
    /// The orthogonal turn of the basis that suits the law best, with the smoothest function first.
    virtual Matrix startingTurn(const Model& model, const ChainState& state) const = 0;
    /// Suits the effects' prior to the graph that a search has found.
    virtual void startEffectPrior(const Model& model, ChainState& state, Random& random) const = 0;
};

} // namespace flingbn
