#include "core/dynamics/sandwich.h"

#include "core/dynamics/constants.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

/// `influence` has a row for each subject, in units of the model's standard errors.
double wideningOf(const Matrix& influence) {
    const double subjects = influence.rows();
    const double width = influence.columns();
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < influence.rows(); ++i) {
        const double own = dot(influence.row(i), influence.row(i));
        sum += own;
        squares += own * own;
    }
    // Satterthwaite's count of the subjects that carry the estimate, which is all of them if their shares are Gaussian.
    const double carrying = std::min(subjects, (1 + 2 / width) * sum * sum / (squares + 1e-300));
    const double tail = studentCutOff(normalTail(clearZ), std::max(2.0, carrying - 1)) / clearZ;
    return std::max(1.0, sum / width * subjects / (subjects - 1) * tail * tail);
}

} // namespace

Widened widened(const Estimate& estimate, int terms, int width, double observations) {
    Widened result{estimate.mean, estimate.covariance};
    Vector factors(estimate.mean.size(), 1);
    for (int k = 0; k < terms; ++k) {
        const Matrix root = inverseRoot(block(estimate.covariance, k * width, k * width, width, width));
        const Matrix own = block(estimate.influence, 0, k * width, estimate.influence.rows(), width);
        std::fill_n(factors.begin() + static_cast<std::ptrdiff_t>(k) * width, width,
                    std::sqrt(wideningOf(own * transposed(root))));
        result.toGain.push_back(root / std::sqrt(observations));
    }
    for (int a = 0; a < result.covariance.rows(); ++a) {
        for (int b = 0; b < result.covariance.columns(); ++b) {
            result.covariance(a, b) *= factors[a] * factors[b];
        }
    }
    return result;
}

Widened widenedCorrelations(const Estimate& estimate) {
    Widened result = widened(estimate, static_cast<int>(estimate.mean.size()), 1, 1);
    std::ranges::fill(result.toGain, identity(1));
    return result;
}

} // namespace flingbn::dynamics
