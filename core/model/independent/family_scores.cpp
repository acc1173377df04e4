#include "core/model/independent/family_scores.h"

#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {

FamilyScores::FamilyScores(const Model& model, const ChainState& state, double edgePrice)
    : components_(model.components), subjects_(model.subjectCount()), count_(model.nodeCount()), edgePrice_(edgePrice),
      weakPrice_(-std::log(model.weakShare())), weakRatio_(model.priors.weakRatio), products_(model, state),
      residuals_(components_), schur_(products_.own()), explained_(components_ * components_, count_), added_(count_) {}

const Matrix& FamilyScores::regress(int node, const std::vector<int>& parents) {
    const int size = components_ * static_cast<int>(parents.size());
    const Matrix& factor = products_.factor(node, parents);
    pivots_.resize(size);
    effectSquares_.assign(parents.size(), 0);
    for (int i = 0; i < size; ++i) {
        pivots_[i] = 1 / (factor(i, i) * factor(i, i));
    }
    for (int k = 0; k < components_; ++k) {
        const std::span<const double> solved = factor.row(size + k).first(size);
        residuals_[k] = products_.own()[packedIndex(k, k)][node] - dot(solved, solved);
        effects_.assign(solved.begin(), solved.end());
        for (int i = size - 1; i >= 0; --i) {
            const double effect = effects_[i] * factor(i, i);
            effectSquares_[i / components_] += effect * effect;
            for (int earlier = 0; earlier < i; ++earlier) {
                effects_[earlier] -= effect * factor(i, earlier);
            }
        }
    }
    return factor;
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
        variances.multiply(std::max(residual, ScoreProducts::ridge * subjects_) / std::max(subjects_ - size, 1));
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
    regress(node, parents);
    return score();
}

Vector FamilyScores::withEachRemoved(int node, const std::vector<int>& parents) {
    Vector scores;
    for (const int parent : parents) {
        std::vector<int> fewer = parents;
        std::erase(fewer, parent);
        scores.push_back(of(node, fewer));
    }
    return scores;
}

// Extends the parents' factor by every candidate at once, with a lane for each.
const Vector& FamilyScores::withEachAdded(int node, const std::vector<int>& parents) {
    const Kernels& kernel = kernels();
    const Matrix& factor = regress(node, parents);
    const int size = static_cast<int>(pivots_.size());
    const int length = components_ * schur_.length(); // K rows taken as one.
    const Rows& solved = products_.solveEach(size);
    kernel.scale(schur_, Store::Replace, 1, products_.own());
    kernel.outer(schur_, Store::Subtract, solved, components_);
    kernel.factor(schur_, components_);
    kernel.scale(explained_, Store::Replace, 1, products_.with(node));
    kernel.combine({explained_[0], components_, length}, Store::Subtract, {&factor(size, 0), factor.columns(), 1},
                   {solved[0], size, length});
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
