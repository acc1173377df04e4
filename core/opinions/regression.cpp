#include "core/opinions/regression.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double leastVariance = 1e-9;

Matrix among(const Matrix& correlations, std::vector<int> members, int last) {
    members.push_back(last);
    return selected(correlations, members);
}

/// Takes a regressor in or, if it is in, out again. The last diagonal entry is always the residual variance.
void sweep(Matrix& products, int pivot) {
    const double reciprocal = 1 / products(pivot, pivot);
    std::ranges::for_each(products.row(pivot), [=](double& value) { value *= reciprocal; });
    for (int row = 0; row < products.rows(); ++row) {
        if (const double factor = products(row, pivot); row != pivot) {
            addScaled(products.row(row), -factor, products.row(pivot));
            products(row, pivot) = -factor * reciprocal;
        }
    }
    products(pivot, pivot) = reciprocal;
}

} // namespace

double coefficientPrice(int subjects, int scoreCount) {
    return 0.5 * std::log(subjects) + std::log(scoreCount);
}

double residualShare(const Matrix& correlations, int node, const std::vector<int>& causes) {
    const Matrix root = inverseRoot(among(correlations, causes, node));
    return std::pow(root.values().back(), -2);
}

std::vector<int> stepwiseCauses(const Matrix& correlations, int subjects, int node,
                                const std::vector<int>& candidates) {
    const double price = coefficientPrice(subjects, correlations.rows());
    const int last = static_cast<int>(candidates.size());
    Matrix products = among(correlations, candidates, node);
    std::vector<char> kept(last);
    for (int step = 0; step < 4 * last; ++step) {
        const bool room = 2 * std::ranges::count(kept, 1) < subjects;
        int best = -1;
        double bestGain = 0;
        for (int c = 0; c < last; ++c) {
            if (kept[c] == 0 && (!room || products(c, c) < leastVariance)) {
                continue;
            }
            const double after = products(last, last) - products(last, c) * products(c, last) / products(c, c);
            const double gain =
                0.5 * subjects *
                    std::log(std::max(products(last, last), leastVariance) / std::max(after, leastVariance)) +
                (kept[c] != 0 ? price : -price);
            if (gain > bestGain) {
                best = c;
                bestGain = gain;
            }
        }
        if (best < 0) {
            break;
        }
        sweep(products, best);
        kept[best] = kept[best] == 0 ? 1 : 0;
    }
    std::vector<int> causes;
    for (int c = 0; c < last; ++c) {
        if (kept[c] != 0) {
            causes.push_back(candidates[c]);
        }
    }
    return causes;
}

} // namespace flingbn
