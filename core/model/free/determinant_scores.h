#pragma once

#include "core/model/family_law.h"
#include "core/model/score_products.h"

namespace flingbn {

/// What a family's greatest Gaussian log likelihood must be lowered by to approximate its log evidence, up to a
/// constant.
double familyPrice(int subjects, int components, int parentCount);

/// The search's scores under the free law, from the determinant of the residual cross-products. Like the law's evidence
/// they are equal for graphs that state the same independences.
class DeterminantScores : public SearchScores {
public:
    DeterminantScores(const Model& model, const ChainState& state, double edgePrice);

    double of(int node, const std::vector<int>& parents) override;
    const Vector& withEachAdded(int node, const std::vector<int>& parents) override;
    Vector withEachRemoved(int node, const std::vector<int>& parents) override;

private:
    /// Half the log determinant of the node's residual cross-products. It leaves their factor in `products_`.
    double logSpread(int node, const std::vector<int>& parents);
    /// What so many parents cost, including what they would gain by chance.
    double priceOf(int parentCount) const;

    int components_;
    int subjects_;
    double edgePrice_;
    ScoreProducts products_;
    std::vector<int> order_; ///< Of the parents in that factor.
    std::vector<Rows>
        left_; ///< What the first 0, 1, 2... members of the factor leave of every variable's own products.
    Rows before_;
    Rows after_;
    Vector added_;
};

} // namespace flingbn
