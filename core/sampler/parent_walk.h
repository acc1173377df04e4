#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

#include <functional>
#include <vector>

namespace flingbn {

/// A random walk over one node's parent sets, by adding, deleting and swapping, within what the prior allows.
class ParentWalk {
public:
    /// The chance of each kind of step. Adding and deleting share one, which keeps them out of the Hastings ratio.
    struct Steps {
        int count = 3;
        double swapShare = 0.2;
    };

    /// Every allowed parent is as likely to be proposed as any other.
    explicit ParentWalk(const Model& model, Steps steps);

    /// Favours the present parents, and the variables that best explain each node's disturbances. This depends on the
    /// state, so it belongs in warm-up.
    void tune(const ChainState& state);

    /// Of a set of parents. Where it is below the second argument, any value below that will do.
    using LogEvidence = std::function<double(const Parents&, double)>;
    /// Walks from the node's present parents, with the graph's prior times exp(logEvidence) as the target, and returns
    /// where it ends. Sets of more than `mostParents` are not entered; the present set must not be one.
    Parents run(const ChainState& state, int node, int mostParents, const LogEvidence& logEvidence,
                Random& random) const;

private:
    void setWeights(int node, Vector weights);
    Parent drawCandidate(int node, Random& random) const;
    /// The chance of proposing a parent, over the prior chance of its slab.
    double chanceOf(int node, Parent parent) const;

    const Model& model_;
    Steps steps_;
    double weakChance_;
    Matrix chances_; ///< [node, candidate]
    Matrix totals_;  ///< Their running sums.
};

} // namespace flingbn
