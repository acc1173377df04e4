#pragma once

#include "core/model/family_law.h"
#include "core/model/score_products.h"

#include <vector>

namespace flingbn {

/// The search's scores under the independent law: K separate regressions.
class FamilyScores : public SearchScores {
public:
    FamilyScores(const Model& model, const ChainState& state, double edgePrice);

    double of(int node, const std::vector<int>& parents) override;
    const Vector& withEachAdded(int node, const std::vector<int>& parents) override;
    Vector withEachRemoved(int node, const std::vector<int>& parents) override;

private:
    /// Returns the family's factor, and leaves its pivots, effects and residual sums.
    const Matrix& regress(int node, const std::vector<int>& parents);
    double score() const;
    double priceOf(int parent, double precision) const;

    int components_;
    int subjects_;
    int count_;
    double edgePrice_;
    double weakPrice_;
    double weakRatio_;
    ScoreProducts products_;
    Vector pivots_;
    Vector effectSquares_; ///< For each parent.
    Vector effects_;
    Vector residuals_;
    Rows schur_;
    Rows explained_;
    Rows addedEffects_;
    Vector added_;
};

} // namespace flingbn
