#pragma once

#include "core/model/block_cache.h"
#include "core/model/family_law.h"

#include <limits>
#include <vector>

namespace flingbn {

/// The Bayesian regressions of one node's K components on the scores of any set of parents, with a lane for each
/// component. Under each set, the variance is multiplied by a factor that follows the set's residual variance.
class NodeRegression final : public FamilyRegression {
public:
    enum class Errors {
        Labelled, ///< Each subject has the variance of its label, times the factor.
        Equal,    ///< Each subject has the set's residual variance: a Gaussian stand-in for the mixture.
    };

    NodeRegression(const Model& model, const ChainState& state, Errors errors);

    /// Turns to a node, and takes its present parents as the set whose factor is 1.
    void reset(int node) override;

    /// Makes `parents` the set that the members below refer to. Returns the scores' log density with the effects
    /// integrated out, plus the change in the rescaled mixtures' log prior, up to a constant. If a bound shows that
    /// to be below `needed`, it returns the bound and keeps the earlier set.
    double select(const Parents& parents, double needed = -std::numeric_limits<double>::infinity()) override;
    void adopt(ChainState& state, Random& random) override { adopt(state, drawEffects(random)); }
    /// Moves the node to the selected parents and their factors.
    void adopt(ChainState& state, Matrix effects) const;

    /// In the order of the effects' blocks.
    Parents parents() const { return cache_.parentsOf(slots_); }
    double factor(int component) const { return reference_[component] / baseline_[component]; }
    /// With Errors::Equal, the variance of every subject.
    double variance(int component) const {
        return errors_ == Errors::Equal ? reference_[component] : factor(component);
    }
    Matrix drawEffects(Random& random);

private:
    void assemble(const std::vector<int>& slots, Rows& system);
    double logEvidenceOf(const Rows& factor, const std::vector<int>& slots, const Vector& reference) const;
    const Rows& parentBlock(int first, int second);
    const Rows& responseBlock(int slot);

    const Model& model_;
    const ChainState& state_;
    Errors errors_;
    int node_ = 0;
    BlockCache cache_;
    std::vector<int> slots_;

    double logEvidence_ = 0;
    int size_ = 0; ///< Coefficients in each regression.
    Rows weighted_;
    Rows factor_; ///< Of the selected set.
    Rows trial_;
    Rows draws_;
    Vector squares_;
    Vector reference_;
    Vector trialReference_;
    Vector baseline_;
    Matrix cross_;
};

} // namespace flingbn
