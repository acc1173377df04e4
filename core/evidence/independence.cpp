#include "core/evidence/independence.h"

#include "core/model/chain_state.h"
#include "core/model/free/terms.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The cost grows with the square of this, and more subjects would only reveal departures too slight to matter.
constexpr int mostSubjects = 500;
constexpr int leastFreedom = 5;

Matrix ridged(Matrix products) {
    for (int k = 0; k < products.rows(); ++k) {
        products(k, k) = products(k, k) * (1 + 1e-9) + 1e-100;
    }
    return products;
}

/// The distances between evenly picked subjects, U-centred as by Székely and Rizzo, below the diagonal.
Vector centredDistances(const Rows& values, int subjects) {
    const int count = std::min(subjects, mostSubjects);
    Matrix points(count, values.count());
    for (int i = 0; i < count; ++i) {
        for (int k = 0; k < values.count(); ++k) {
            points(i, k) = values[k][static_cast<long long>(i) * subjects / count];
        }
    }
    Vector distances;
    distances.reserve(packedSize(count));
    Vector sums(count);
    for (int a = 0; a < count; ++a) {
        for (int b = 0; b < a; ++b) {
            double squares = 0;
            for (int k = 0; k < points.columns(); ++k) {
                squares += (points(a, k) - points(b, k)) * (points(a, k) - points(b, k));
            }
            sums[a] += distances.emplace_back(std::sqrt(squares));
            sums[b] += distances.back();
        }
    }
    const double overall = std::accumulate(sums.begin(), sums.end(), 0.0) / (count - 1) / (count - 2);
    auto distance = distances.begin();
    for (int a = 0; a < count; ++a) {
        for (int b = 0; b < a; ++b) {
            *distance++ += overall - (sums[a] + sums[b]) / (count - 2);
        }
    }
    return distances;
}

double correlation(const Vector& a, const Vector& b) {
    return dot(a, b) / (std::sqrt(dot(a, a) * dot(b, b)) + 1e-300);
}

/// The centred ranks of the subjects' Mahalanobis distances. Equal distances share theirs.
Vector sizeRanks(const Rows& values, int subjects) {
    Vector sizes = distancesOf(values, inverse(ridged(crossProducts(values, values))), subjects);
    Vector sorted = sizes;
    std::ranges::sort(sorted);
    for (double& size : sizes) {
        const auto equal = std::ranges::equal_range(sorted, size);
        size = static_cast<double>((equal.begin() - sorted.begin()) - (sorted.end() - equal.end()));
    }
    return sizes;
}

} // namespace

double dependence(const std::vector<Rows>& scores, int subjects, Edge edge, const std::vector<int>& otherCauses) {
    const Rows& cause = scores[edge.from];
    const int components = cause.count();
    Rows causes(components * static_cast<int>(1 + otherCauses.size()), subjects);
    if (subjects < causes.count() + leastFreedom) {
        return 0;
    }
    for (int slot = 0; slot <= std::ssize(otherCauses); ++slot) {
        kernels().scale(causes.span(slot * components, components), Store::Replace, 1,
                        slot == 0 ? cause : scores[otherCauses[slot - 1]]);
    }
    Rows residuals = scores[edge.to];
    const Matrix effects = product(crossProducts(residuals, causes), inverse(ridged(crossProducts(causes, causes))));
    kernels().combine(residuals, Store::Subtract, coefficientsOf(effects), causes);

    const double count = std::min(subjects, mostSubjects);
    const double byDistance = correlation(centredDistances(cause, subjects), centredDistances(residuals, subjects)) *
                              std::sqrt(count * (count - 3) / 2);
    const double bySize =
        correlation(sizeRanks(cause, subjects), sizeRanks(residuals, subjects)) * std::sqrt(count - 1);
    return std::max(byDistance, bySize);
}

} // namespace flingbn
