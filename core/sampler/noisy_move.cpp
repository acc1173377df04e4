#include "core/model/block_cache.h"
#include "core/model/family_law.h"
#include "core/model/gaussian_terms.h"
#include "core/model/law.h"
#include "core/numeric/log_product.h"
#include "core/sampler/disturbance_draw.h"
#include "core/sampler/moves.h"

#include <cmath>

// The node's scores are z = m + epsilon, where m = B Z[parents] and epsilon has the precision W. The curves
// give z a likelihood with precision D and linear term h. With M = D + W, integrating out epsilon leaves
// -m' (W - W M^-1 W) m / 2 + (W M^-1 h)' m for each subject: one regression for all the node's K^2 effects a parent.
namespace flingbn {
namespace {

/// The cost grows with the cube of this. Nodes with more effects are left to the other moves.
constexpr int mostEffects = 256;

class IntegratedRegression {
public:
    IntegratedRegression(const Model& model, const ChainState& state, int node, const LineEvidence& evidence)
        : model_(model), state_(state), node_(node), components_(model.components),
          blockSize_(components_ * components_), cache_(blockSize_, packedSize(components_)),
          weights_(packedSize(components_), model.subjectCount()), linear_(evidence.linear()) {
        const Kernels& kernel = kernels();
        const Dispersion& dispersion = state.nodes[node].dispersion;
        const Rows factor = disturbanceFactor(model, evidence, dispersion);
        kernel.solveLower(factor, linear_);
        kernel.solveUpper(factor, linear_);
        model.law->terms.weigh(dispersion, linear_, Store::Replace, linear_);
        kernel.invert(weights_, factor, components_);
        kernel.scale(weights_, Store::Replace, -1, weights_);
        model.law->terms.weighBothSides(dispersion, weights_);
        model.law->terms.addPrecision(dispersion, weights_);
    }

    /// The log evidence of a set of parents, up to a constant. Rows shared with the last set are not factored again.
    double select(const Parents& parents) {
        const std::vector<int> slots = cache_.slotsOf(parents);
        const int size = blockSize_ * static_cast<int>(slots.size());
        if (size >= system_.rows()) {
            system_ = Matrix(size + blockSize_ + 1, size + blockSize_ + 1);
            slots_.clear();
        }
        const int kept = static_cast<int>(std::ranges::mismatch(slots, slots_).in1 - slots.begin());
        slots_ = slots;
        for (int a = 0; a < std::ssize(slots_); ++a) {
            for (int b = 0; a >= kept && b <= a; ++b) {
                place(a, b);
            }
            const Rows& block = cache_.block(slots_[a], BlockCache::response,
                                             [&](Rows& rows) { kernels().cross(scoresOf(a), linear_, rows[0]); });
            std::copy_n(block[0], blockSize_, &system_(size, a * blockSize_));
        }
        system_(size, size) = 1; // The last row is only there to be solved.
        kernels().factorDense(&system_(0, 0), system_.columns(), kept * blockSize_, size + 1);
        LogProduct reciprocals;
        for (int i = 0; i < size; ++i) {
            reciprocals.multiply(system_(i, i));
        }
        double logPrior = model_.law->families.dispersionLogPrior(model_, state_.nodes[node_].dispersion,
                                                                  static_cast<int>(slots_.size()));
        for (int a = 0; a < std::ssize(slots_); ++a) {
            logPrior += priorOf(a).logNormaliser;
        }
        const std::span<const double> solved = system_.row(size).first(size);
        return reciprocals.value() + 0.5 * dot(solved, solved) + logPrior;
    }

    Parents parents() const { return cache_.parentsOf(slots_); }

    Matrix drawEffects(Random& random) const {
        const int size = blockSize_ * static_cast<int>(slots_.size());
        Vector draws(size);
        for (int i = 0; i < size; ++i) {
            draws[i] = system_(size, i) + random.normal();
        }
        Matrix effects(components_, size / components_);
        for (int i = size - 1; i >= 0; --i) {
            const double value = effects(i % components_, i / components_) = draws[i] * system_(i, i);
            addScaled(std::span(draws).first(i), -value, system_.row(i).first(i));
        }
        return effects;
    }

private:
    const Rows& scoresOf(int position) const { return state_.nodes[cache_.parent(slots_[position]).node].scores; }

    const EffectPrior& priorOf(int position) {
        while (std::ssize(priors_) <= slots_[position]) {
            const Parent parent = cache_.parent(static_cast<int>(priors_.size()));
            priors_.push_back(model_.law->families.effectPrior(model_, state_, node_, parent));
        }
        return priors_[slots_[position]];
    }

    /// Effects are numbered by parent, then the cause's component, then the node's.
    void place(int a, int b) {
        const Rows& block = cache_.block(slots_[a], slots_[b], [&](Rows& rows) {
            kernels().weightedCross(weights_, scoresOf(a), scoresOf(b), rows[0], rows.length());
        });
        const EffectPrior& prior = priorOf(a);
        for (int row = 0; row < blockSize_; ++row) {
            const int k = row % components_;
            double* entry = &system_(a * blockSize_ + row, b * blockSize_);
            for (int c = 0; c < components_; ++c) {
                const double* sums = block[row - k + c];
                const double column = a == b ? prior.columns(row / components_, c) : 0;
                for (int l = 0; l < components_; ++l) {
                    *entry++ = sums[l <= k ? packedIndex(k, l) : packedIndex(l, k)] + column * prior.rows(k, l);
                }
            }
        }
    }

    const Model& model_;
    const ChainState& state_;
    int node_;
    int components_;
    int blockSize_;
    BlockCache cache_;
    std::vector<int> slots_;
    std::vector<EffectPrior> priors_; ///< By slot.

    Rows weights_;
    Rows linear_;
    Matrix system_;
};

} // namespace

void moveParentsWithScores(const Model& model, ChainState& state, int node, const ParentWalk& walk, Random& random) {
    const int mostParents = std::min(model.rules.maxParents(), mostEffects / (model.components * model.components));
    if (std::ssize(state.nodes[node].parents) > mostParents) {
        return;
    }
    const LineEvidence evidence(model, state, node);
    IntegratedRegression regression(model, state, node, evidence);
    const auto logEvidence = [&](const Parents& parents, double /*needed*/) { return regression.select(parents); };
    regression.select(walk.run(state, node, mostParents, logEvidence, random));
    const Parents parents = regression.parents();
    Matrix effects = regression.drawEffects(random);

    Rows change = drawScores(model, state, node, parents, effects, evidence, random);
    kernels().scale(change, Store::Subtract, 1, state.nodes[node].scores);
    evidence.shift(state, change);
    state.setFamily(node, parents, std::move(effects));
}

} // namespace flingbn
