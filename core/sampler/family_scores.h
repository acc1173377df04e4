#pragma once

#include "core/model/chain_state.h"

#include <vector>

namespace flingbn {

/// Gaussian scores of a node with a set of parents, from the cross-products of the standardised scores. They
/// approximate the model's evidence, and serve only to find a start.
class FamilyScores {
public:
    FamilyScores(const Model& model, const ChainState& state, double surcharge);

    double of(int node, const std::vector<int>& parents);
    /// For every variable, the score with that one added to the parents. Meaningless for the node and its parents.
    const Vector& withEachAdded(int node, const std::vector<int>& parents);

private:
    /// Factors the cross-products of the parents and the node, and leaves their pivots, effects and residual sums.
    void factor(int node, const std::vector<int>& parents);
    double score() const;
    double priceOf(int parent, double precision) const;
    /// The K rows that hold one score's cross-products with each component of every variable.
    int rowOf(int variable, int component) const { return (variable * components_ + component) * components_; }

    int components_;
    int subjects_;
    int count_;
    double edgePrice_;
    double weakPrice_;
    double weakRatio_;
    Rows cross_; ///< A lane for each variable.
    Rows own_;   ///< Each variable's packed cross-products with itself.
    Matrix factor_;
    Vector pivots_;
    Vector effectSquares_; ///< For each parent.
    Vector effects_;
    Vector residuals_;
    Rows solved_;
    Rows schur_;
    Rows explained_;
    Rows addedEffects_;
    Vector added_;
};

} // namespace flingbn
