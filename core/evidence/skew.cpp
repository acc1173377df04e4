#include "core/evidence/skew.h"

#include "core/evidence/independence.h"
#include "core/model/chain_state.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

Rows whitened(const Rows& values, int subjects) {
    Rows white(values.count(), subjects);
    const Matrix root = inverseRoot(ridged(crossProducts(values, values) / subjects));
    kernels().combine(white, Store::Replace, coefficientsOf(root), values);
    return white;
}

/// Draws far subjects in, so that heavy tails do not pass for skew, and centres the rows again.
Rows tamed(Rows white, int subjects) {
    for (int i = 0; i < subjects; ++i) {
        double squares = 0;
        for (int k = 0; k < white.count(); ++k) {
            squares += white[k][i] * white[k][i];
        }
        for (int k = 0; k < white.count(); ++k) {
            white[k][i] /= std::sqrt(1 + squares / (4 * white.count()));
        }
    }
    for (int k = 0; k < white.count(); ++k) {
        const double mean = std::reduce(white[k], white[k] + subjects) / subjects;
        std::for_each_n(white[k], subjects, [=](double& value) { value -= mean; });
    }
    return white;
}

/// By the Edgeworth expansion, n / 12 times Mardia's skewness: the sum of all squared third moments.
double gainFromSkew(const Rows& residuals, int subjects) {
    const Rows white = whitened(tamed(whitened(residuals, subjects), subjects), subjects);
    const int components = white.count();
    Vector sums(static_cast<std::size_t>(components) * components * components);
    kernels().weightedCross(white, white, white, sums.data(), components);
    return dot(sums, sums) / (12.0 * subjects);
}

} // namespace

double skewRatio(const std::vector<Rows>& scores, int subjects, Edge edge, std::vector<int> causesOfFrom,
                 std::vector<int> causesOfTo) {
    const auto blocks = std::max(std::ssize(causesOfFrom), std::ssize(causesOfTo)) + 2;
    if (subjects < scores.front().count() * blocks + leastFreedom) {
        return 0;
    }
    std::vector<int> everyone(subjects);
    std::iota(everyone.begin(), everyone.end(), 0);
    const auto gainByAdding = [&](int variable, std::vector<int> causes, int added) {
        const double without = gainFromSkew(residualScores(scores, everyone, variable, causes), subjects);
        causes.push_back(added);
        return gainFromSkew(residualScores(scores, everyone, variable, causes), subjects) - without;
    };
    return gainByAdding(edge.to, std::move(causesOfTo), edge.from) -
           gainByAdding(edge.from, std::move(causesOfFrom), edge.to);
}

} // namespace flingbn
