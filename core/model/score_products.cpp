#include "core/model/score_products.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

ScoreProducts::ScoreProducts(const Model& model, const ChainState& state)
    : components_(model.components), count_(model.nodeCount()), cross_(rowOf(count_, 0), count_),
      own_(packedSize(components_), count_) {
    const int subjects = model.subjectCount();
    Vector scales;
    for (const Node& node : state.nodes) {
        scales.push_back(std::sqrt(subjects * components_ / kernels().dot(node.scores, node.scores)));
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
            cross_[rowOf(a, k) + k][a] += ridge * subjects;
            for (int l = 0; l <= k; ++l) {
                own_[packedIndex(k, l)][a] = cross_[rowOf(a, k) + l][a];
            }
        }
    }
}

const Matrix& ScoreProducts::factor(int node, const std::vector<int>& parents) {
    const int size = components_ * static_cast<int>(parents.size() + 1);
    if (factor_.rows() < size) {
        factor_ = Matrix(size, size);
        members_.clear();
    }
    auto kept = static_cast<int>(std::ranges::mismatch(parents, members_).in1 - parents.begin());
    kept += kept == std::ssize(parents) && kept < std::ssize(members_) && members_[kept] == node ? 1 : 0;
    solvedRows_ = std::min(solvedRows_, kept * components_);
    members_ = parents;
    members_.push_back(node);
    for (int a = kept; a < std::ssize(members_); ++a) {
        for (int b = 0; b <= a; ++b) {
            for (int k = 0; k < components_; ++k) {
                for (int l = 0; l < components_; ++l) {
                    factor_(a * components_ + k, b * components_ + l) = cross_[rowOf(members_[a], k) + l][members_[b]];
                }
            }
        }
    }
    kernels().factorDense(&factor_(0, 0), factor_.columns(), kept * components_, size);
    return factor_;
}

const Rows& ScoreProducts::solveEach(int size) {
    const int length = components_ * cross_.length(); // K rows taken as one.
    solved_.reshape(size * components_, count_);
    for (int first = solvedRows_; first < size; first += components_) {
        const RowSpan block = {solved_[first * components_], components_, length};
        // The variable's rows of the factor, and the identity, solved against its own triangle.
        Rows weights(components_, first + components_);
        for (int k = 0; k < components_; ++k) {
            std::copy_n(&factor_(first + k, 0), first, weights[k]);
            weights[k][first + k] = 1;
            kernels().combine(weights.span(k), Store::Subtract, {&factor_(first + k, first), 0, 1}, weights.view(0, k));
            kernels().scale(weights.span(k), Store::Replace, factor_(first + k, first + k), weights.view(k));
        }
        const ConstRowSpan own = {with(members_[first / components_]).data, components_, length};
        kernels().combine(block, Store::Replace, {weights[0] + first, weights.length(), 1}, own);
        kernels().combine(block, Store::Subtract, {weights[0], weights.length(), 1}, {solved_[0], first, length});
    }
    solvedRows_ = size;
    return solved_;
}

} // namespace flingbn
