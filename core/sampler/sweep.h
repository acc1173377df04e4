#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"
#include "core/sampler/parent_walk.h"

namespace flingbn {

/// One full iteration of the sampler.
class Sweep {
public:
    enum class Graph { Moves, Held };

    explicit Sweep(const Model& model, Graph graph = Graph::Moves);

    /// Adapts the proposals to a state. Between calls, run() is a fixed kernel that leaves the posterior invariant.
    void tune(const ChainState& state);
    /// The same at every 25th iteration.
    void tuneIfDue(int iteration, const ChainState& state);
    TracePoint run(ChainState& state, Random& random) const;

private:
    const Model& model_;
    Graph graph_;
    ParentWalk walk_;
    Vector noisyChances_;
    /// Whether the curves all but fix the scores. Those and the basis are then drawn in only half the iterations.
    bool sharp_ = false; ///< For each node, of the move that takes its scores along.
};

} // namespace flingbn
