#include "core/sampler/family_scores.h"

#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {
namespace {

constexpr double ridge = 1e-7;

} // namespace

FamilyScores::FamilyScores(const Model& model, const ChainState& state, double surcharge)
    : components_(model.components), subjects_(model.subjectCount()), count_(model.nodeCount()),
      edgePrice_(surcharge - model.addedEdgeLogPrior(count_ / 2)), weakPrice_(-std::log(model.weakShare())),
      weakRatio_(model.priors.weakRatio), cross_(rowOf(count_, 0), count_), own_(packedSize(components_), count_),
      residuals_(components_), schur_(own_), explained_(rowOf(1, 0), count_), added_(count_) {
    Vector scales;
    for (const Node& node : state.nodes) {
        scales.push_back(std::sqrt(subjects_ * components_ / kernels().dot(node.scores, node.scores)));
    }
    Matrix block(components_, components_);
    for (int a = 0; a < count_; ++a) {
        for (int b = 0; b <= a; ++b) {
            kernels().cross(state.nodes[a].scores, state.nodes[b].scores, &block(0, 0));
            for (int k = 0; k < components_; ++k) {
                for (int l = 0; l < components_; ++l) {
                    cross_[rowOf(a, k) + l][b] = cross_[rowOf(b, l) + k][a] = scales[a] * scales[b] * block(k, l);
                }
            }
        }
        for (int k = 0; k < components_; ++k) {
            cross_[rowOf(a, k) + k][a] += ridge * subjects_;
            for (int l = 0; l <= k; ++l) {
                own_[packedIndex(k, l)][a] = cross_[rowOf(a, k) + l][a];
            }
        }
    }
}

void FamilyScores::factor(int node, const std::vector<int>& parents) {
    const int size = components_ * static_cast<int>(parents.size());
    if (factor_.rows() < size + components_) {
        factor_ = Matrix(size + components_, size + components_);
    }
    for (int a = 0; a <= std::ssize(parents); ++a) {
        const int first = a < std::ssize(parents) ? parents[a] : node;
        for (int b = 0; b <= a; ++b) {
            const int second = b < std::ssize(parents) ? parents[b] : node;
            for (int k = 0; k < components_; ++k) {
                for (int l = 0; l < components_; ++l) {
                    factor_(a * components_ + k, b * components_ + l) = cross_[rowOf(first, k) + l][second];
                }
            }
        }
    }
    kernels().factorDense(&factor_(0, 0), factor_.columns(), 0, size + components_);
    pivots_.resize(size);
    effectSquares_.assign(parents.size(), 0);
    for (int i = 0; i < size; ++i) {
        pivots_[i] = 1 / (factor_(i, i) * factor_(i, i));
    }
    for (int k = 0; k < components_; ++k) {
        const std::span<const double> solved = factor_.row(size + k).first(size);
        residuals_[k] = own_[packedIndex(k, k)][node] - dot(solved, solved);
        effects_.assign(solved.begin(), solved.end());
        for (int i = size - 1; i >= 0; --i) {
            const double effect = effects_[i] * factor_(i, i);
            effectSquares_[i / components_] += effect * effect;
            for (int earlier = 0; earlier < i; ++earlier) {
                effects_[earlier] -= effect * factor_(i, earlier);
            }
        }
    }
}

// Each coefficient costs the log of its prior's width over its posterior's, under the slab that suits the parent
// better. The wide slab's variance, 1 / 2K, lets one parent explain half of a node.
double FamilyScores::priceOf(int parent, double precision) const {
    const auto narrowing = [&](double variance) {
        LogProduct ratios;
        for (int i = parent * components_; i < (parent + 1) * components_; ++i) {
            ratios.multiply(1 + variance * precision * pivots_[i]);
        }
        return 0.5 * components_ * ratios.value();
    };
    const double wide = 0.5 / components_;
    const double count = components_ * components_;
    const double strong = narrowing(wide);
    const double weak = weakPrice_ + 0.5 * std::max(0.0, effectSquares_[parent] / (wide * weakRatio_) - count);
    // The fit is not shrunk here as it is in the model, so a weak parent must cost more than chance could gain it.
    return weak + count >= strong ? strong : std::min(strong, weak + std::max(count, narrowing(wide * weakRatio_)));
}

// The regressions' log evidence at the estimated residual variances.
double FamilyScores::score() const {
    const int size = static_cast<int>(pivots_.size());
    LogProduct variances;
    for (const double residual : residuals_) {
        variances.multiply(std::max(residual, ridge * subjects_) / std::max(subjects_ - size, 1));
    }
    const double logVariance = variances.value() / components_;
    const double precision = std::exp(-logVariance);
    double sum = -0.5 * components_ * subjects_ * logVariance;
    for (int parent = 0; parent < std::ssize(effectSquares_); ++parent) {
        sum -= edgePrice_ + priceOf(parent, precision);
    }
    return sum;
}

double FamilyScores::of(int node, const std::vector<int>& parents) {
    factor(node, parents);
    return score();
}

// Extends the parents' factor by every candidate at once, with a lane for each.
const Vector& FamilyScores::withEachAdded(int node, const std::vector<int>& parents) {
    const Kernels& kernel = kernels();
    factor(node, parents);
    const int size = static_cast<int>(pivots_.size());
    const int length = components_ * cross_.length(); // K rows taken as one.
    solved_.reshape(size * components_, count_);
    for (int i = 0; i < size; ++i) {
        const RowSpan row = {solved_[i * components_], 1, length};
        std::copy_n(cross_[rowOf(parents[i / components_], i % components_)], length, row.data);
        kernel.combine(row, Store::Subtract, {&factor_(i, 0), 0, 1}, {solved_[0], i, length});
        kernel.scale(row, Store::Replace, factor_(i, i), {row.data, 1, length});
    }
    kernel.scale(schur_, Store::Replace, 1, own_);
    kernel.outer(schur_, Store::Subtract, solved_, components_);
    kernel.factor(schur_, components_);
    kernel.scale(explained_, Store::Replace, 1, cross_.view(rowOf(node, 0), explained_.count()));
    kernel.combine({explained_[0], components_, length}, Store::Subtract, {&factor_(size, 0), factor_.columns(), 1},
                   {solved_[0], size, length});
    for (int k = 0; k < components_; ++k) {
        kernel.solveLower(schur_, explained_.span(k * components_, components_));
    }
    addedEffects_ = explained_;
    for (int k = 0; k < components_; ++k) {
        kernel.solveUpper(schur_, addedEffects_.span(k * components_, components_));
    }
    kernel.multiply(explained_, Store::Replace, explained_, explained_);
    const Vector before = residuals_;
    pivots_.resize(size + components_);
    effectSquares_.push_back(0);
    for (int candidate = 0; candidate < count_; ++candidate) {
        effectSquares_.back() = 0;
        for (int k = 0; k < components_; ++k) {
            const double reciprocal = schur_[packedIndex(k, k)][candidate];
            pivots_[size + k] = 1 / (reciprocal * reciprocal);
            residuals_[k] = before[k];
            for (int c = 0; c < components_; ++c) {
                residuals_[k] -= explained_[k * components_ + c][candidate];
                effectSquares_.back() += std::pow(addedEffects_[k * components_ + c][candidate], 2);
            }
        }
        added_[candidate] = score();
    }
    return added_;
}

} // namespace flingbn
