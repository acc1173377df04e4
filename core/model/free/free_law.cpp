#include "core/model/free/determinant_scores.h"
#include "core/model/free/tail_proposal.h"
#include "core/model/free/terms.h"
#include "core/model/free/updates.h"
#include "core/model/gaussian_terms.h"
#include "core/model/law.h"
#include "core/model/law_start.h"
#include "core/model/law_updates.h"
#include "core/numeric/distributions.h"

#include <cmath>
#include <numbers>

// W is a subject's one weight times the node's Omega. terms.h states the law.
namespace flingbn {
namespace {

/// Adds the matrix times each subject's weight.
void addWeighted(const Matrix& matrix, const Rows& weights, Rows& packed) {
    for (int k = 0; k < matrix.rows(); ++k) {
        kernels().combine(packed.span(packedIndex(k, 0), k + 1), Store::Add, {&matrix(k, 0), 1, 0}, weights);
    }
}

class FreeLaw : public FamilyLaw, public GaussianTerms, public LawUpdates, public LawStart {
public:
    double weakShare(const Priors& /*priors*/) const override { return 0; }

    std::unique_ptr<FamilyRegression> regression(const Model& model, const ChainState& state) const override {
        return std::make_unique<JointRegression>(model, state);
    }

    std::unique_ptr<FamilyProposal> proposal(const Model& model, const ChainState& state) const override {
        return std::make_unique<TailProposal>(model, state);
    }

    std::unique_ptr<SearchScores> searchScores(const Model& model, const ChainState& state,
                                               double edgePrice) const override {
        return std::make_unique<DeterminantScores>(model, state, edgePrice);
    }

    EffectPrior effectPrior(const Model& model, const ChainState& state, int node, Parent parent) const override {
        const Matrix& rows = state.nodes[node].dispersion.shape;
        const Matrix& columns = state.nodes[parent.node].dispersion.priorScale;
        return {rows, columns, 0.5 * model.components * (logDeterminant(rows) + logDeterminant(columns))};
    }

    double dispersionLogPrior(const Model& model, const Dispersion& dispersion, int parentCount) const override {
        const double half = 0.5 * priorFreedom(model.components, parentCount);
        return half * (logDeterminant(dispersion.shape) + logDeterminant(dispersion.priorScale) -
                       model.components * std::numbers::ln2) -
               logGamma(half, model.components);
    }

    void addPrecision(const Dispersion& dispersion, Rows& packed) const override {
        addWeighted(dispersion.shape, dispersion.precisions, packed);
    }

    void addPrecisionThrough(const Dispersion& dispersion, Coefficients effect, Rows& packed) const override {
        Matrix flipped(dispersion.shape.rows(), dispersion.shape.rows());
        for (int k = 0; k < flipped.rows(); ++k) {
            for (int c = 0; c < flipped.rows(); ++c) {
                flipped(c, k) = effect.data[k * effect.rowStride + c * effect.columnStride];
            }
        }
        addWeighted(sandwich(flipped, dispersion.shape), dispersion.precisions, packed);
    }

    void weigh(const Dispersion& dispersion, const Rows& x, Store how, Rows& out) const override {
        thread_local Rows shaped;
        shaped.reshape(x.count(), x.length());
        kernels().combine(shaped, Store::Replace, coefficientsOf(dispersion.shape), x);
        for (int k = 0; k < x.count(); ++k) {
            kernels().multiply(out.span(k), how, shaped.view(k), dispersion.precisions);
        }
    }

    void weighBothSides(const Dispersion& dispersion, Rows& packed) const override {
        Matrix map(packed.count(), packed.count());
        addCongruence(map, dispersion.shape, 1);
        Rows shaped(packed.count(), packed.length());
        kernels().combine(shaped, Store::Replace, coefficientsOf(map), packed);
        Rows squares = dispersion.precisions;
        kernels().multiply(squares, Store::Replace, squares, squares);
        for (int pair = 0; pair < packed.count(); ++pair) {
            kernels().multiply(packed.span(pair), Store::Replace, shaped.view(pair), squares);
        }
    }

    // Given the other components: noise hides a thin direction even where every component is wide.
    double variance(const Dispersion& dispersion, int component) const override {
        return 1 / dispersion.shape(component, component);
    }

    // Omega becomes A Omega A for a diagonal A, whose Jacobian is |A|^(K + 1).
    double rescale(const Model& model, const ChainState& state, const Parents& parents, const Matrix& effects,
                   ComponentRange range, double factor, Dispersion& dispersion) const override {
        const int count = static_cast<int>(parents.size());
        Matrix rate = dispersion.priorScale;
        for (int slot = 0; slot < count; ++slot) {
            const Matrix& scale = state.nodes[parents[slot].node].dispersion.priorScale;
            rate += sandwich(blockOf(effects, slot), scale);
        }
        Matrix shrinking = identity(model.components);
        for (int k = range.first; k < range.end; ++k) {
            shrinking(k, k) = 1 / std::sqrt(factor);
        }
        const double before = dot(rate.values(), dispersion.shape.values());
        dispersion.shape = sandwich(shrinking, dispersion.shape);
        const double freedom = priorFreedom(model.components, count) + count * model.components;
        return 0.5 * (before - dot(rate.values(), dispersion.shape.values()) -
                      freedom * (range.end - range.first) * std::log(factor));
    }

    double turnLogRatio(const Model& /*model*/, const ChainState& /*state*/, const Matrix& /*turn*/, int /*first*/,
                        int /*second*/) const override {
        return 0;
    }

    bool fixesRotation() const override { return false; }

    void rotateDispersion(Dispersion& dispersion, const Matrix& turn) const override {
        dispersion.shape = sandwich(turn, dispersion.shape);
        dispersion.priorScale = sandwich(turn, dispersion.priorScale);
    }

    double update(const Model& model, ChainState& state, Random& random) const override {
        const double disturbances = updateTails(model, state, random);
        return disturbances + updatePriorScales(model, state, random);
    }

    // The root mean square of a typical edge's entries, or with no edges what the prior expects.
    double effectSize(const Model& model, const ChainState& state) const override {
        double squares = 1 / priorFreedom(model.components, 0);
        for (const Node& node : state.nodes) {
            squares += dot(node.effects.values(), node.effects.values());
        }
        return std::sqrt(squares / (1 + state.edgeCount * model.components * model.components));
    }

    // Scores can be fitted exactly when subjects are few, and the ridge keeps Omega within reach of the data then.
    void resetDispersion(const Model& model, Node& node) const override {
        Dispersion& dispersion = node.dispersion;
        Matrix covariance = crossProducts(node.disturbances, node.disturbances) / model.subjectCount();
        const double ridge = 1e-6 * kernels().dot(node.scores, node.scores) / model.subjectCount() / model.components;
        covariance += (ridge + 1e-12 * node.noiseVariance) * identity(model.components);
        dispersion.shape = inverse(covariance);
        dispersion.priorScale = std::move(covariance);
        dispersion.precisions = equalWeights(model.subjectCount());
        const Vector distances = distancesOf(node.disturbances, dispersion.shape, model.subjectCount());
        dispersion.tail = tailsOf(model).profile(distances).best();
    }

    // The prior scales were learned under another graph, and must not shrink the new effects.
    void startFamily(const Model& model, ChainState& state, int node, const Parents& parents,
                     Random& /*random*/) const override {
        for (const Parent& parent : parents) {
            Matrix& scale = state.nodes[parent.node].dispersion.priorScale;
            scale = 0.01 * scale;
        }
        JointRegression regression(model, state);
        regression.reset(node, equalWeights(model.subjectCount()));
        regression.select(parents);
        state.setFamily(node, regression.parents(), regression.mean().effects);
        resetDispersion(model, state.nodes[node]);
        settlePriorScale(model, state, node);
        for (const Parent& parent : parents) {
            settlePriorScale(model, state, parent.node);
        }
    }

    // Only the smoothing prior tells one turn from another, and it likes the roughness on the diagonal.
    Matrix startingTurn(const Model& model, const ChainState& state) const override {
        Matrix penalties(model.curves.splineCount(), model.curves.splineCount());
        for (int mode = 0; mode < penalties.rows(); ++mode) {
            penalties(mode, mode) = -model.curves.roughness[mode];
        }
        return eigensystem(sandwich(state.basis, penalties)).vectors;
    }

    void startEffectPrior(const Model& model, ChainState& state, Random& random) const override {
        update(model, state, random);
    }
};

} // namespace

const Law& freeLaw() {
    static const FreeLaw all;
    static const Law law{all, all, all, all};
    return law;
}

} // namespace flingbn
