#include "core/sampler/node_regression.h"

#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {

NodeRegression::NodeRegression(const Model& model, const ChainState& state, Errors errors)
    : model_(model), state_(state), errors_(errors), cache_(model.components * model.components, model.components),
      squares_(model.components), reference_(model.components), cross_(model.components, model.components) {}

void NodeRegression::reset(int node) {
    node_ = node;
    const Node& own = state_.nodes[node];
    cache_.clear();
    weighted_ = own.scores;
    if (errors_ == Errors::Labelled) {
        kernels().multiply(weighted_, Store::Replace, own.scores, own.precisions);
    }
    for (int k = 0; k < model_.components; ++k) {
        squares_[k] = kernels().dot(weighted_.view(k), own.scores.view(k));
    }
    baseline_.clear();
    selected_ = false;
    select(own.parents);
}

const Rows& NodeRegression::parentBlock(int first, int second) {
    return cache_.block(first, second, [&](Rows& block) {
        const Rows& a = state_.nodes[cache_.variable(first)].scores;
        const Rows& b = state_.nodes[cache_.variable(second)].scores;
        if (errors_ == Errors::Labelled) {
            kernels().weightedCross(state_.nodes[node_].precisions, a, b, block[0], block.length());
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
        kernels().cross(state_.nodes[cache_.variable(slot)].scores, weighted_, &cross_(0, 0));
        for (int c = 0; c < model_.components; ++c) {
            std::ranges::copy(cross_.row(c), block[c]);
        }
    });
}

void NodeRegression::assemble() {
    const int components = model_.components;
    size_ = components * static_cast<int>(slots_.size());
    system_.reshape(packedSize(size_ + 1), components);
    const int length = system_.length();
    for (int a = 0; a < std::ssize(slots_); ++a) {
        for (int b = 0; b <= a; ++b) {
            const Rows& block = parentBlock(slots_[a], slots_[b]);
            for (int c = 0; c < components; ++c) {
                std::copy_n(block[c * components], (a == b ? c + 1 : components) * length,
                            system_[packedIndex(a * components + c, b * components)]);
            }
        }
        std::copy_n(responseBlock(slots_[a])[0], components * length, system_[packedIndex(size_, a * components)]);
    }
    double* last = system_[packedIndex(size_, size_)];
    std::fill(std::ranges::copy(squares_, last).out, last + length, 0);
}

// The least-squares residual variance. It is proportional to the weights and depends on nothing else that a move
// changes, so the reverse move finds the reciprocal factor.
void NodeRegression::findReference() {
    const int freedom = model_.subjectCount() - size_;
    if (freedom < 3 || size_ == 0) {
        std::ranges::transform(squares_, reference_.begin(), [&](double sum) { return sum / model_.subjectCount(); });
        return;
    }
    factor_.reshape(system_.count(), model_.components);
    kernels().scale(factor_, Store::Replace, 1, system_);
    for (int i = 0; i <= size_; ++i) {
        std::for_each_n(factor_[packedIndex(i, i)], model_.components, [](double& entry) { entry *= 1 + 1e-9; });
    }
    kernels().factor(factor_, size_ + 1);
    for (int k = 0; k < model_.components; ++k) {
        const double reciprocal = factor_[packedIndex(size_, size_)][k];
        reference_[k] = 1 / (reciprocal * reciprocal * freedom);
    }
}

// With variance v / w for each subject and effects N(0, gamma), factor [X y]' W [X y] with v / gamma added to the
// diagonal of X'WX. The last pivot is then v times the exponent's minimum, and the others give the determinant.
double NodeRegression::select(const std::vector<int>& parents) {
    std::vector<int> slots = cache_.slotsOf(parents);
    if (selected_ && slots == slots_) {
        return logEvidence_;
    }
    slots_ = std::move(slots);
    selected_ = true;
    assemble();
    findReference();
    if (baseline_.empty()) {
        baseline_ = reference_;
    }
    std::swap(factor_, system_);
    for (int k = 0; k < model_.components; ++k) {
        const double ridge = variance(k) / state_.effectVariance;
        for (int i = 0; i < size_; ++i) {
            factor_[packedIndex(i, i)][k] += ridge;
        }
    }
    kernels().factor(factor_, size_ + 1);
    LogProduct reciprocals;
    LogProduct variances;
    logEvidence_ = -0.5 * size_ * model_.components * std::log(state_.effectVariance);
    for (int k = 0; k < model_.components; ++k) {
        for (int i = 0; i < size_; ++i) {
            reciprocals.multiply(factor_[packedIndex(i, i)][k]);
        }
        variances.multiply(variance(k));
        const double last = factor_[packedIndex(size_, size_)][k];
        logEvidence_ += state_.nodes[node_].mixtures[k].rescaleLogPrior(factor(k), model_.priors) -
                        0.5 / (last * last * variance(k));
    }
    logEvidence_ += reciprocals.value() - 0.5 * (model_.subjectCount() - size_) * variances.value();
    return logEvidence_;
}

std::vector<int> NodeRegression::parents() const {
    std::vector<int> result = slots_;
    std::ranges::for_each(result, [this](int& slot) { slot = cache_.variable(slot); });
    return result;
}

Matrix NodeRegression::drawEffects(Random& random) {
    const int components = model_.components;
    draws_.reshape(size_, components);
    random.normals(draws_, components);
    for (int k = 0; k < components; ++k) {
        const double spread = std::sqrt(variance(k));
        for (int i = 0; i < size_; ++i) {
            draws_[i][k] = factor_[packedIndex(size_, i)][k] + spread * draws_[i][k];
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

void adopt(const Model& model, ChainState& state, int node, const NodeRegression& regression, Matrix effects) {
    state.setFamily(node, regression.parents(), std::move(effects));
    Node& changed = state.nodes[node];
    for (int k = 0; k < model.components; ++k) {
        if (const double factor = regression.factor(k); factor != 1) {
            changed.mixtures[k].rescale(factor, model.priors);
            kernels().scale(changed.precisions.span(k), Store::Replace, 1 / factor, changed.precisions.view(k));
        }
    }
}

} // namespace flingbn
