#pragma once

#include "core/model/block_cache.h"
#include "core/model/family_law.h"

namespace flingbn {

/// The regression of all of a node's components at once, with its effects and its covariance integrated out. A set of
/// parents takes one factorisation.
class JointRegression final : public FamilyRegression {
public:
    struct Parameters {
        Matrix effects;
        Matrix shape;
    };

    JointRegression(const Model& model, const ChainState& state);

    void reset(int node) override { reset(node, state_.nodes[node].dispersion.precisions); }
    /// The same with other weights than the node's own. The evidence leaves out their product.
    void reset(int node, const Rows& weights);
    double select(const Parents& parents, double needed = -std::numeric_limits<double>::infinity()) override;
    void adopt(ChainState& state, Random& random) override;

    /// In the order of the effects' blocks.
    Parents parents() const { return cache_.parentsOf(slots_); }
    /// The posterior means, for the selected parents.
    Parameters mean() const;
    Parameters draw(Random& random) const;

private:
    /// Of one variable, remembered until the next reset.
    struct Member {
        Rows weighted;       ///< Its scores times the weights.
        double logScale = 0; ///< log |T|
    };

    void prepare(Member& member, int node);
    void place(int row, int column, const double* block);
    double freedom() const;
    Matrix residualProducts() const;
    Matrix effectsFrom(const Matrix& offsets) const;

    const Model& model_;
    const ChainState& state_;
    int components_;
    int node_ = 0;
    Rows weights_;
    BlockCache cache_;
    std::vector<std::pair<Matrix, double>> scales_; ///< For each node, the last T seen and log |T|.
    Member own_;
    Matrix ownProducts_;
    std::vector<Member> members_; ///< By slot.
    int prepared_ = 0;
    Vector gammaTerms_; ///< By number of parents.

    std::vector<int> slots_;
    bool selected_ = false;
    double logEvidence_ = 0;
    Matrix factor_;
};

} // namespace flingbn
