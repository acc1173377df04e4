#pragma once

#include "core/model/edge_rules.h"
#include "core/model/fit.h"
#include "core/model/reduced_curves.h"
#include "core/numeric/kernels.h"

#include <array>
#include <span>
#include <vector>

namespace flingbn {

/// One end of an edge, as its other end sees it.
struct Parent {
    int node = 0;
    bool weak = false; ///< Whether its effects come from the narrow slab.
    auto operator<=>(const Parent&) const = default;
};

using Parents = std::vector<Parent>;

bool includes(const Parents& parents, int node);

struct Law;

/// What a chain conditions on.
struct Model {
    const ReducedCurves& curves;
    Priors priors;
    EdgeRules rules;
    int components = 0; ///< K
    const Law* law = nullptr;

    int subjectCount() const { return curves.subjectCount; }
    /// The measured variables are the first nodes. Hidden causes follow: they have scores, and no curves.
    int measuredCount() const { return curves.variableCount(); }
    int nodeCount() const { return measuredCount() + rules.hiddenCount(); }
    /// Those from hidden causes. Every graph has them all, and the counts of edges below include them.
    int hiddenEdgeCount() const { return measuredCount() * rules.hiddenCount(); }
    /// The prior chance that an edge is weak.
    double weakShare() const;
    /// The prior variance of a parent's effects, over gamma.
    double slab(Parent parent) const { return parent.weak ? priors.weakRatio : 1; }
    /// The log prior of any acyclic graph with so many edges, up to a constant.
    double graphLogPrior(int edgeCount) const;
    /// The change in that when one edge is added to `edgeCount` others.
    double addedEdgeLogPrior(int edgeCount) const;
};

/// The distribution of one component's disturbances.
struct Mixture {
    std::array<double, maxMixtureComponents> weights = {};   ///< pi
    std::array<double, maxMixtureComponents> variances = {}; ///< tau
    double scale = 1;                                        ///< b_tau
    int size = 1;                                            ///< M

    MixtureView view() const { return {weights.data(), variances.data(), size}; }
    double variance() const;
    /// Multiplies the variances, and their scale where it is learned.
    void rescale(double factor, const Priors& priors);
    /// The change that rescale() would make to the log prior density of those parameters' logarithms.
    double rescaleLogPrior(double factor, const Priors& priors) const;
};

/// The parameters of one variable's disturbances. Only the model's law reads or changes them.
struct Dispersion {
    /// The subjects' weights, a lane for each. Under the independent law a row for each component holds 1 / tau of its
    /// mixture label; under the free law one row holds the precision that the components share.
    Rows precisions;
    std::vector<Mixture> mixtures; ///< Independent law: for each component.
    Matrix shape;                  ///< Free law: Omega, the K x K precision at weight 1.
    Matrix priorScale;             ///< Free law: T, which scales the priors of Omega and of the effects on others.
    int tail = 0;                  ///< Free law: which of the Tails.
};

/// One variable. Each Rows has a row for each component and a lane for each subject.
struct Node {
    Parents parents;
    std::vector<int> children;
    Matrix effects;    ///< B: K x (K for each parent, in the order of `parents`).
    Rows scores;       ///< Z
    Rows disturbances; ///< epsilon = Z - B Z[parents]
    Dispersion dispersion;
    double noiseVariance = 1; ///< sigma
    bool hidden = false;

    bool hasParent(int parent) const { return includes(parents, parent); }
    /// The K x K block of one parent's effects.
    Coefficients effectOf(int parent) const;
};

struct ChainState {
    std::vector<Node> nodes;
    Matrix basis;              ///< phi: K orthonormal rows of modes.
    Vector smoothing;          ///< lambda, falling.
    double effectVariance = 1; ///< gamma
    int edgeCount = 0;
    ProjectedCurves projected; ///< Follows `basis`.

    /// Replaces a node's parents and effects, and recomputes its disturbances.
    void setFamily(int node, const Parents& parents, Matrix effects);
    /// Adds effects * scores[parents] to `out`, or subtracts it.
    void applyEffects(const Parents& parents, const Matrix& effects, Store how, RowSpan out) const;
    /// The node and then its descendants, each after its parents among them.
    std::vector<int> withDescendants(int node) const;
    /// Between measured variables, sorted.
    std::vector<Edge> edges() const;
};

/// An empty graph with the given basis and scores, and disturbances of their size. Only measured variables have a noise
/// variance.
ChainState emptyGraphState(const Model& model, const Matrix& basis, const std::vector<Rows>& scores,
                           const Vector& noiseVariances);

/// Replaces the basis by turn * basis for an orthogonal K x K matrix, and the scores, disturbances and effects to
/// match. The subjects' weights and `projected` are left stale.
void turnBasis(const Model& model, ChainState& state, const Matrix& turn);

/// The K x K block of the parent in one slot of a node's effects.
Matrix blockOf(const Matrix& effects, int slot);

/// The sums over subjects of a_i b_j.
Matrix crossProducts(ConstRowSpan a, ConstRowSpan b);

/// Adds `weight` times the linear map from a packed H to the packed T' H T.
void addCongruence(Matrix& map, const Matrix& t, double weight);

inline Coefficients coefficientsOf(const Matrix& matrix) {
    return {matrix.values().data(), matrix.columns(), 1};
}

inline Coefficients transposed(Coefficients block) {
    return {block.data, block.columnStride, block.rowStride};
}

} // namespace flingbn
