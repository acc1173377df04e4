#include "core/model/gaussian_terms.h"
#include "core/model/independent/family_scores.h"
#include "core/model/independent/independent_rotation.h"
#include "core/model/independent/mixture_proposal.h"
#include "core/model/independent/updates.h"
#include "core/model/law.h"
#include "core/model/law_start.h"
#include "core/model/law_updates.h"

#include <cmath>

// W is diagonal: each component has the precision of its own mixture label.
namespace flingbn {
namespace {

class IndependentLaw : public FamilyLaw, public GaussianTerms, public LawUpdates, public LawStart {
public:
    double weakShare(const Priors& priors) const override {
        return priors.set == PriorSet::UnitFree ? priors.weakShare : 0;
    }

    std::unique_ptr<FamilyRegression> regression(const Model& model, const ChainState& state) const override {
        return std::make_unique<NodeRegression>(model, state, NodeRegression::Errors::Labelled);
    }

    std::unique_ptr<FamilyProposal> proposal(const Model& model, const ChainState& state) const override {
        return std::make_unique<MixtureProposal>(model, state);
    }

    std::unique_ptr<SearchScores> searchScores(const Model& model, const ChainState& state,
                                               double edgePrice) const override {
        return std::make_unique<FamilyScores>(model, state, edgePrice);
    }

    EffectPrior effectPrior(const Model& model, const ChainState& state, int /*node*/, Parent parent) const override {
        const int components = model.components;
        const double variance = state.effectVariance * model.slab(parent);
        EffectPrior prior{identity(components), Matrix(components, components),
                          -0.5 * components * components * std::log(variance)};
        prior.columns += 1 / variance * prior.rows;
        return prior;
    }

    double dispersionLogPrior(const Model& /*model*/, const Dispersion& /*dispersion*/,
                              int /*parentCount*/) const override {
        return 0;
    }

    void addPrecision(const Dispersion& dispersion, Rows& packed) const override {
        for (int k = 0; k < dispersion.precisions.count(); ++k) {
            kernels().scale(packed.span(packedIndex(k, k)), Store::Add, 1, dispersion.precisions.view(k));
        }
    }

    void addPrecisionThrough(const Dispersion& dispersion, Coefficients effect, Rows& packed) const override {
        Matrix map(packed.count(), dispersion.precisions.count());
        for (int c = 0; c < map.columns(); ++c) {
            const double* row = effect.data + c * effect.rowStride;
            for (int k = 0; k < map.columns(); ++k) {
                for (int l = 0; l <= k; ++l) {
                    map(packedIndex(k, l), c) = row[k] * row[l];
                }
            }
        }
        kernels().combine(packed, Store::Add, coefficientsOf(map), dispersion.precisions);
    }

    void weigh(const Dispersion& dispersion, const Rows& x, Store how, Rows& out) const override {
        kernels().multiply(out, how, dispersion.precisions, x);
    }

    void weighBothSides(const Dispersion& dispersion, Rows& packed) const override {
        for (int k = 0; k < dispersion.precisions.count(); ++k) {
            kernels().multiply(packed.span(packedIndex(k, 0), k + 1), Store::Replace,
                               packed.view(packedIndex(k, 0), k + 1), dispersion.precisions.view(0, k + 1));
            for (int l = 0; l <= k; ++l) {
                const int pair = packedIndex(k, l);
                kernels().multiply(packed.span(pair), Store::Replace, packed.view(pair), dispersion.precisions.view(k));
            }
        }
    }

    double variance(const Dispersion& dispersion, int component) const override {
        return dispersion.mixtures[component].variance();
    }

    double rescale(const Model& model, const ChainState& /*state*/, const Parents& /*parents*/,
                   const Matrix& /*effects*/, ComponentRange range, double factor,
                   Dispersion& dispersion) const override {
        double logRatio = 0;
        for (int k = range.first; k < range.end; ++k) {
            logRatio += dispersion.mixtures[k].rescaleLogPrior(factor, model.priors);
            dispersion.mixtures[k].rescale(factor, model.priors);
            kernels().scale(dispersion.precisions.span(k), Store::Replace, 1 / factor, dispersion.precisions.view(k));
        }
        return logRatio;
    }

    double turnLogRatio(const Model& model, const ChainState& state, const Matrix& turn, int first,
                        int second) const override {
        const Kernels& kernel = kernels();
        Rows turned(1, model.subjectCount());
        double logRatio = 0;
        for (const int k : {first, second}) {
            for (const Node& node : state.nodes) {
                const MixtureView mixture = node.dispersion.mixtures[k].view();
                kernel.scale(turned, Store::Replace, turn(k, first), node.disturbances.view(first));
                kernel.scale(turned, Store::Add, turn(k, second), node.disturbances.view(second));
                logRatio += kernel.mixtureLogDensity(turned[0], model.subjectCount(), mixture) -
                            kernel.mixtureLogDensity(node.disturbances[k], model.subjectCount(), mixture);
            }
        }
        return logRatio;
    }

    bool fixesRotation() const override { return true; }

    // Each mixture stays with its place in the basis.
    void rotateDispersion(Dispersion& /*dispersion*/, const Matrix& /*turn*/) const override {}

    double update(const Model& model, ChainState& state, Random& random) const override {
        const double effects = updateEffectVariance(model, state, random);
        return effects + updateMixtures(model, state, random);
    }

    double effectSize(const Model& /*model*/, const ChainState& state) const override {
        return std::sqrt(state.effectVariance);
    }

    void resetDispersion(const Model& model, Node& node) const override {
        const int size = model.priors.mixtureComponents;
        node.dispersion.mixtures.assign(model.components, Mixture{.size = size});
        node.dispersion.precisions.reshape(model.components, model.subjectCount());
        for (int k = 0; k < model.components; ++k) {
            const ConstRowSpan row = node.disturbances.view(k);
            const double variance = kernels().dot(row, row) / model.subjectCount() + 1e-12 * node.noiseVariance;
            Mixture& mixture = node.dispersion.mixtures[k];
            for (int m = 0; m < size; ++m) {
                mixture.weights[m] = 1.0 / size;
                mixture.variances[m] = 2 * variance * (m + 0.5) / size;
            }
            mixture.scale = model.priors.set == PriorSet::UnitFree ? variance : model.priors.varianceScale;
            std::fill_n(node.dispersion.precisions[k], node.dispersion.precisions.length(), 1 / variance);
        }
    }

    void startFamily(const Model& model, ChainState& state, int node, const Parents& parents,
                     Random& random) const override {
        NodeRegression regression(model, state, NodeRegression::Errors::Equal);
        regression.reset(node);
        regression.select(parents);
        state.setFamily(node, regression.parents(), regression.drawEffects(random));
        resetDispersion(model, state.nodes[node]);
    }

    Matrix startingTurn(const Model& model, const ChainState& state) const override {
        return independentRotation(model, state);
    }

    // Were gamma to start too high, every edge would be called weak, and that would hold gamma high.
    void startEffectPrior(const Model& model, ChainState& state, Random& random) const override {
        double squares = model.priors.effectScale;
        for (const Node& node : state.nodes) {
            squares += dot(node.effects.values(), node.effects.values());
        }
        state.effectVariance =
            squares / (model.priors.effectShape + state.edgeCount * model.components * model.components);
        updateEffectVariance(model, state, random);
    }
};

} // namespace

const Law& independentLaw() {
    static const IndependentLaw all;
    static const Law law{all, all, all, all};
    return law;
}

} // namespace flingbn
