#include "core/model/free/tails.h"

#include "core/numeric/distributions.h"
#include "core/numeric/log_product.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

// From about 200 degrees of freedom down to 2.5, which still leaves a variance. Light tails are the hardest to tell
// apart in small samples but the only difference in large ones, so the steps are finest there.
constexpr int tailCount = 18;
constexpr double heaviest = 0.4;

} // namespace

Tails::Tails(int dimension, bool gaussian) : dimension_(dimension) {
    if (gaussian) {
        heaviness_ = constants_ = {0};
        return;
    }
    for (int tail = 1; tail <= tailCount; ++tail) {
        heaviness_.push_back(heaviest * std::pow(1.0 * tail / tailCount, 1.5));
        const double half = 0.5 / heaviness_.back();
        constants_.push_back(logGamma(half + 0.5 * dimension) - logGamma(half) - 0.5 * dimension * std::log(half));
    }
}

double Tails::logDensity(int tail, std::span<const double> distances) const {
    const double heaviness = heaviness_[tail];
    if (heaviness == 0) {
        return -0.5 * std::accumulate(distances.begin(), distances.end(), 0.0);
    }
    // Four at a time, so that each product does not wait for the last.
    LogProduct terms;
    const auto term = [&](std::size_t i) { return i < distances.size() ? 1 + heaviness * distances[i] : 1; };
    for (std::size_t i = 0; i < distances.size(); i += 4) {
        terms.multiply((term(i) * term(i + 1)) * (term(i + 2) * term(i + 3)));
    }
    return distances.size() * constants_[tail] - 0.5 * (1 / heaviness + dimension_) * terms.value();
}

int Tails::Profile::best() const {
    return static_cast<int>(std::ranges::max_element(logDensities) - logDensities.begin());
}

// Neighbouring members need nearly the same factor, so one step of expectation-maximisation from the last will do.
Tails::Profile Tails::profile(std::span<const double> distances) const {
    Profile result;
    Vector rescaled(distances.size());
    double factor = 1;
    for (int tail = 0; tail < count(); ++tail) {
        double weights = 0;
        double weighted = 1e-300;
        for (const double distance : distances) {
            const double own = weight(tail, factor * distance);
            weights += own;
            weighted += own * distance;
        }
        factor = dimension_ * weights / weighted;
        std::ranges::transform(distances, rescaled.begin(), [=](double distance) { return factor * distance; });
        result.factors.push_back(factor);
        result.logDensities.push_back(logDensity(tail, rescaled) +
                                      0.5 * dimension_ * distances.size() * std::log(factor));
    }
    return result;
}

} // namespace flingbn
