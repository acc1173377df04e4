#pragma once

#include "core/model/chain_state.h"

#include <vector>

namespace flingbn {

/// The cross-products of all variables' standardised scores, from which a search scores any family. Its Rows have a
/// lane for each variable, so that every candidate parent is tried at once.
class ScoreProducts {
public:
    /// Added to the diagonal, as a share of the number of subjects.
    static constexpr double ridge = 1e-7;

    ScoreProducts(const Model& model, const ChainState& state);

    /// Each variable's packed cross-products with itself.
    const Rows& own() const { return own_; }
    /// K rows for each of a variable's components: its cross-products with each component of every variable.
    ConstRowSpan with(int variable) const { return cross_.view(rowOf(variable, 0), rowOf(1, 0)); }

    /// Factors the cross-products of the parents' components and then the node's, as Kernels::factorDense does. Leading
    /// variables that the last call had too are not worked out again, here and below.
    const Matrix& factor(int node, const std::vector<int>& parents);
    /// Solves the first `size` rows of that factor against every variable. The result has K rows for each of them.
    const Rows& solveEach(int size);
    /// How many of those rows the next call will keep.
    int solvedRows() const { return solvedRows_; }

private:
    int rowOf(int variable, int component) const { return (variable * components_ + component) * components_; }

    int components_;
    int count_;
    Rows cross_;
    Rows own_;
    std::vector<int> members_; ///< The parents and the node of the factor.
    Matrix factor_;
    Rows solved_;
    int solvedRows_ = 0; ///< Those of the factor for which `solved_` still holds.
};

} // namespace flingbn
