#pragma once

#include "core/model/chain_state.h"

#include <vector>

namespace flingbn {

/// What the curves of a node and its descendants say about the node's scores z, when every other disturbance is held
/// and the descendants shift with z. For each subject their log likelihood is -z' precision z / 2 + linear' z.
class LineEvidence {
public:
    LineEvidence(const Model& model, const ChainState& state, int node);

    /// Packed.
    const Rows& precision() const { return precision_; }
    const Rows& linear() const { return linear_; }

    /// Adds `change` to the node's scores, and its total effects to those of the descendants.
    void shift(ChainState& state, const Rows& change) const;

private:
    std::vector<int> line_;
    std::vector<Matrix> totalEffects_; ///< By node; empty for those outside the line.
    Rows precision_;
    Rows linear_;
};

} // namespace flingbn
