#include "core/evidence/pooled_shape.h"

#include "core/numeric/dense.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

constexpr std::size_t leastValues = 12;
constexpr std::size_t leastPooled = 8;

/// Empty for a flat curve.
Vector standardised(std::span<const double> values) {
    Vector result(values.begin(), values.end());
    const double mean = std::accumulate(result.begin(), result.end(), 0.0) / result.size();
    std::ranges::for_each(result, [=](double& value) { value -= mean; });
    const double spread = std::sqrt(dot(result, result) / result.size());
    std::ranges::for_each(result, [=](double& value) { value /= spread; });
    return spread > 1e-9 ? result : Vector();
}

// Hyvärinen's (1998) approximation, from one measure of the tails and one of the skew. Each subject gets its
// first-order share, so that their mean is the negentropy and their spread gives its error.
Vector negentropy(const std::vector<Vector>& a, double slope, const std::vector<Vector>& b) {
    constexpr double tailWeight = 79.047;
    constexpr double skewWeight = 7.4129;
    constexpr double gaussianTail = 0.37457;
    const double spread = std::sqrt(1 - slope * slope);
    Vector tails(a.size(), -gaussianTail);
    Vector skews(a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t t = 0; t < a[i].size(); ++t) {
            const double u = (a[i][t] - slope * b[i][t]) / spread;
            tails[i] += (std::abs(u) + std::log1p(std::exp(-2 * std::abs(u))) - std::numbers::ln2) / a[i].size();
            skews[i] += u * std::exp(-0.5 * u * u) / a[i].size();
        }
    }
    const double tail = meanOverSubjects(tails).mean;
    const double skew = meanOverSubjects(skews).mean;
    std::ranges::transform(tails, skews, tails.begin(), [=](double ownTail, double ownSkew) {
        return tailWeight * tail * (2 * ownTail - tail) + skewWeight * skew * (2 * ownSkew - skew);
    });
    return tails;
}

} // namespace

// The cause and the effect's residual are less Gaussian than their mixtures.
double pooledShape(const CurveSet& curves, Edge edge) {
    std::vector<Vector> causes;
    std::vector<Vector> effects;
    double products = 0;
    double count = 0;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        if (!std::ranges::equal(curves.times(i, edge.from), curves.times(i, edge.to)) ||
            curves.values(i, edge.to).size() < leastValues) {
            continue;
        }
        Vector cause = standardised(curves.values(i, edge.from));
        Vector effect = standardised(curves.values(i, edge.to));
        if (!cause.empty() && !effect.empty()) {
            products += dot(cause, effect);
            count += cause.size();
            causes.push_back(std::move(cause));
            effects.push_back(std::move(effect));
        }
    }
    if (causes.size() < leastPooled || std::abs(products) > 0.9999 * count) {
        return 0;
    }
    Vector ratios = negentropy(causes, 0, effects);
    addScaled(ratios, 1, negentropy(effects, products / count, causes));
    addScaled(ratios, -1, negentropy(effects, 0, causes));
    addScaled(ratios, -1, negentropy(causes, products / count, effects));
    return meanOverSubjects(ratios).z();
}

} // namespace flingbn
