#include "core/model/independent/node_regression.h"

#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {

NodeRegression::NodeRegression(const Model& model, const ChainState& state, Errors errors)
    : model_(model), state_(state), errors_(errors), cache_(model.components * model.components, model.components),
      squares_(model.components), reference_(model.components), trialReference_(reference_),
      cross_(model.components, model.components) {}

void NodeRegression::reset(int node) {
    node_ = node;
    const Node& own = state_.nodes[node];
    cache_.clear();
    weighted_ = own.scores;
    if (errors_ == Errors::Labelled) {
        kernels().multiply(weighted_, Store::Replace, own.scores, own.dispersion.precisions);
    }
    for (int k = 0; k < model_.components; ++k) {
        squares_[k] = kernels().dot(weighted_.view(k), own.scores.view(k));
    }
    baseline_.clear();

    select(own.parents);
}

const Rows& NodeRegression::parentBlock(int first, int second) {
    return cache_.block(first, second, [&](Rows& block) {
        const Rows& a = state_.nodes[cache_.parent(first).node].scores;
        const Rows& b = state_.nodes[cache_.parent(second).node].scores;
        if (errors_ == Errors::Labelled) {
            kernels().weightedCross(state_.nodes[node_].dispersion.precisions, a, b, block[0], block.length());
            return;
        }
        kernels().cross(a, b, &cross_(0, 0));
        for (int entry = 0; entry < block.count(); ++entry) {
            std::fill_n(block[entry], model_.components, cross_.values()[entry]);
        }
    });
}

const Rows& NodeRegression::responseBlock(int slot) {
    return cache_.block(slot, BlockCache::response, [&](Rows& block) {
        kernels().cross(state_.nodes[cache_.parent(slot).node].scores, weighted_, &cross_(0, 0));
        for (int c = 0; c < model_.components; ++c) {
            std::ranges::copy(cross_.row(c), block[c]);
        }
    });
}

// Packed [X y]' W [X y]. Its diagonal is raised a little, which keeps collinear parents from making it singular.
void NodeRegression::assemble(const std::vector<int>& slots, Rows& system) {
    const int components = model_.components;
    const int size = components * static_cast<int>(slots.size());
    system.reshape(packedSize(size + 1), components);
    const int length = system.length();
    for (int a = 0; a < std::ssize(slots); ++a) {
        for (int b = 0; b <= a; ++b) {
            const Rows& block = parentBlock(slots[a], slots[b]);
            for (int c = 0; c < components; ++c) {
                std::copy_n(block[c * components], (a == b ? c + 1 : components) * length,
                            system[packedIndex(a * components + c, b * components)]);
            }
        }
        std::copy_n(responseBlock(slots[a])[0], components * length, system[packedIndex(size, a * components)]);
    }
    double* last = system[packedIndex(size, size)];
    std::fill(std::ranges::copy(squares_, last).out, last + length, 0);
    for (int i = 0; i <= size; ++i) {
        std::for_each_n(system[packedIndex(i, i)], components, [](double& entry) { entry *= 1 + 1e-11; });
    }
}

// With variance v / w for each subject and effects N(0, gamma), `factor` is that of the system with v / gamma added to
// the diagonal of X'WX. Its last pivot is v times the exponent's minimum, and the others give the determinant. Without
// that addition every pivot is smaller, so the same formula gives an upper bound.
double NodeRegression::logEvidenceOf(const Rows& factor, const std::vector<int>& slots, const Vector& reference) const {
    const int size = model_.components * static_cast<int>(slots.size());
    LogProduct slabs;
    for (const int slot : slots) {
        slabs.multiply(state_.effectVariance * model_.slab(cache_.parent(slot)));
    }
    LogProduct reciprocals;
    LogProduct variances;
    double sum = -0.5 * model_.components * model_.components * slabs.value();
    for (int k = 0; k < model_.components; ++k) {
        for (int i = 0; i < size; ++i) {
            reciprocals.multiply(factor[packedIndex(i, i)][k]);
        }
        const double ratio = reference[k] / baseline_[k];
        const double variance = errors_ == Errors::Equal ? reference[k] : ratio;
        variances.multiply(variance);
        const double last = factor[packedIndex(size, size)][k];
        sum -= 0.5 / (last * last * variance);
        sum += ratio == 1 ? 0 : state_.nodes[node_].dispersion.mixtures[k].rescaleLogPrior(ratio, model_.priors);
    }
    return sum + reciprocals.value() - 0.5 * (model_.subjectCount() - size) * variances.value();
}

double NodeRegression::select(const Parents& parents, double needed) {
    std::vector<int> slots = cache_.slotsOf(parents);
    if (!baseline_.empty() && slots == slots_) {
        return logEvidence_;
    }
    // The reference is the least-squares residual variance. It is proportional to the weights and depends on nothing
    // else that a move changes, so the reverse move finds the reciprocal factor.
    const int size = model_.components * static_cast<int>(slots.size());
    const int freedom = model_.subjectCount() - size;
    assemble(slots, trial_);
    kernels().factor(trial_, size + 1);
    for (int k = 0; k < model_.components; ++k) {
        const double last = trial_[packedIndex(size, size)][k];
        trialReference_[k] = freedom < 3 ? squares_[k] / model_.subjectCount() : 1 / (last * last * freedom);
    }
    if (baseline_.empty()) {
        baseline_ = trialReference_;
    } else if (const double bound = logEvidenceOf(trial_, slots, trialReference_); freedom >= 3 && bound < needed) {
        return bound;
    }
    slots_ = std::move(slots);
    size_ = size;
    std::swap(reference_, trialReference_);
    assemble(slots_, factor_);
    for (int i = 0; i < size; ++i) {
        const double precision =
            1 / (state_.effectVariance * model_.slab(cache_.parent(slots_[i / model_.components])));
        for (int k = 0; k < model_.components; ++k) {
            factor_[packedIndex(i, i)][k] += variance(k) * precision;
        }
    }
    kernels().factor(factor_, size + 1);
    return logEvidence_ = logEvidenceOf(factor_, slots_, reference_);
}

Matrix NodeRegression::drawEffects(Random& random) {
    const int components = model_.components;
    draws_.reshape(size_, components);
    random.normals(draws_, components);
    for (int k = 0; k < components; ++k) {
        const double dispersion = std::sqrt(variance(k));
        for (int i = 0; i < size_; ++i) {
            draws_[i][k] = factor_[packedIndex(size_, i)][k] + dispersion * draws_[i][k];
        }
    }
    kernels().solveUpper(factor_, draws_);
    Matrix effects(components, size_);
    for (int k = 0; k < components; ++k) {
        for (int i = 0; i < size_; ++i) {
            effects(k, i) = draws_[i][k];
        }
    }
    return effects;
}

void NodeRegression::adopt(ChainState& state, Matrix effects) const {
    state.setFamily(node_, parents(), std::move(effects));
    Dispersion& dispersion = state.nodes[node_].dispersion;
    for (int k = 0; k < model_.components; ++k) {
        if (const double change = factor(k); change != 1) {
            dispersion.mixtures[k].rescale(change, model_.priors);
            kernels().scale(dispersion.precisions.span(k), Store::Replace, 1 / change, dispersion.precisions.view(k));
        }
    }
}

} // namespace flingbn
