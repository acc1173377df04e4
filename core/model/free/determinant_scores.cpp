#include "core/model/free/determinant_scores.h"

#include "core/model/free/terms.h"
#include "core/numeric/log_product.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

// Each coefficient costs the log of its prior's width over its posterior's, and what it would gain by chance.
double familyPrice(int subjects, int components, int parentCount) {
    const double prior = priorFreedom(components, 0);
    const double coefficient = 0.5 * (std::log1p(subjects / prior) - subjects / (subjects + prior));
    LogProduct freedoms;
    for (int k = 0; k < components; ++k) {
        freedoms.multiply(std::max(subjects - parentCount * components - k - 2.0, 0.5));
    }
    return parentCount * components * components * coefficient - 0.5 * subjects * freedoms.value();
}

DeterminantScores::DeterminantScores(const Model& model, const ChainState& state, double edgePrice)
    : components_(model.components), subjects_(model.subjectCount()), edgePrice_(edgePrice), products_(model, state),
      added_(model.nodeCount()) {}

double DeterminantScores::priceOf(int parentCount) const {
    return parentCount * edgePrice_ + familyPrice(subjects_, components_, parentCount);
}

double DeterminantScores::logSpread(int node, const std::vector<int>& parents) {
    // The order makes no difference to the score, so it is the one that reuses most of the last factor.
    std::erase_if(order_, [&](int parent) { return std::ranges::count(parents, parent) == 0; });
    for (const int parent : parents) {
        if (std::ranges::count(order_, parent) == 0) {
            order_.push_back(parent);
        }
    }
    const Matrix& factor = products_.factor(node, order_);
    const int size = components_ * static_cast<int>(parents.size());
    LogProduct reciprocals;
    for (int i = size; i < size + components_; ++i) {
        reciprocals.multiply(factor(i, i));
    }
    return -reciprocals.value();
}

double DeterminantScores::of(int node, const std::vector<int>& parents) {
    return -subjects_ * logSpread(node, parents) - priceOf(static_cast<int>(parents.size()));
}

// A candidate shrinks the node's determinant by as much as the node shrinks the candidate's, given the parents.
const Vector& DeterminantScores::withEachAdded(int node, const std::vector<int>& parents) {
    const Kernels& kernel = kernels();
    const int count = static_cast<int>(parents.size());
    const double base = -subjects_ * logSpread(node, parents) - priceOf(count + 1);
    const int block = components_ * components_;
    const int kept = std::min(products_.solvedRows() / components_, count + 1);
    const Rows& solved = products_.solveEach((count + 1) * components_);
    left_.resize(std::max<std::size_t>(left_.size(), count + 2), products_.own());
    for (int member = kept; member <= count; ++member) {
        left_[member + 1] = left_[member];
        kernel.outer(left_[member + 1], Store::Subtract, solved.view(member * block, block), components_);
    }
    before_ = left_[count];
    after_ = left_[count + 1];
    kernel.factor(before_, components_);
    kernel.factor(after_, components_);
    for (std::size_t candidate = 0; candidate < added_.size(); ++candidate) {
        LogProduct shrinking;
        for (int k = 0; k < components_; ++k) {
            shrinking.multiply(after_[packedIndex(k, k)][candidate] / before_[packedIndex(k, k)][candidate]);
        }
        added_[candidate] = base + subjects_ * shrinking.value();
    }
    return added_;
}

// A parent's precision given the rest of the family comes from its columns of the factor's inverse, and the node's rows
// of those hold what the node adds to it.
Vector DeterminantScores::withEachRemoved(int node, const std::vector<int>& parents) {
    const int count = static_cast<int>(parents.size());
    const double base = -subjects_ * logSpread(node, parents) - priceOf(count - 1);
    const Matrix& factor = products_.factor(node, order_);
    const int size = count * components_;
    Vector scores(count);
    Rows columns(size + components_, size);
    for (int i = 0; i < columns.count(); ++i) {
        if (i < size) {
            columns[i][i] = 1;
        }
        kernels().combine(columns.span(i), Store::Subtract, {&factor(i, 0), 0, 1}, columns.view(0, i));
        kernels().scale(columns.span(i), Store::Replace, factor(i, i), columns.view(i));
    }
    for (int slot = 0; slot < count; ++slot) {
        Matrix precision(components_, components_);
        double without = 0;
        for (int i = slot * components_; i < columns.count(); ++i) {
            without = i == size ? logDeterminant(precision) : without;
            const double* row = columns[i] + slot * components_;
            for (int k = 0; k < components_; ++k) {
                for (int l = 0; l <= k; ++l) {
                    precision(k, l) += row[k] * row[l];
                }
            }
        }
        scores[std::ranges::find(parents, order_[slot]) - parents.begin()] =
            base - 0.5 * subjects_ * (logDeterminant(precision) - without);
    }
    return scores;
}

} // namespace flingbn
