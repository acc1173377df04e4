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
constexpr std::size_t amplePoints = 16;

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

std::vector<int> wellMeasured(const CurveSet& curves, Edge pair) {
    std::vector<std::size_t> counts(curves.subjectCount());
    for (int i = 0; i < curves.subjectCount(); ++i) {
        counts[i] = std::min(curves.values(i, pair.from).size(), curves.values(i, pair.to).size());
    }
    std::vector<std::size_t> sorted = counts;
    std::ranges::sort(sorted);
    const std::size_t least = std::clamp<std::size_t>(sorted[sorted.size() / 2], 1, amplePoints);
    std::vector<int> subjects = curves.subjectsOf("");
    std::erase_if(subjects, [&](int i) { return counts[i] < least; });
    return subjects;
}

Rows residualScores(const std::vector<Rows>& scores, const std::vector<int>& chosen, int variable,
                    const std::vector<int>& causes) {
    const int subjects = static_cast<int>(chosen.size());
    const auto gathered = [&](const std::vector<int>& variables) {
        const int components = scores.front().count();
        Rows rows(components * static_cast<int>(variables.size()), subjects);
        for (int row = 0; row < rows.count(); ++row) {
            const double* own = scores[variables[row / components]][row % components];
            const double mean =
                std::accumulate(chosen.begin(), chosen.end(), 0.0, [=](double sum, int i) { return sum + own[i]; }) /
                subjects;
            std::ranges::transform(chosen, rows[row], [=](int i) { return own[i] - mean; });
        }
        return rows;
    };
    Rows residuals = gathered({variable});
    if (!causes.empty()) {
        const Rows known = gathered(causes);
        const Matrix effects = crossProducts(residuals, known) * inverse(ridged(crossProducts(known, known)));
        kernels().combine(residuals, Store::Subtract, coefficientsOf(effects), known);
    }
    return residuals;
}

std::optional<double> dependence(const std::vector<Rows>& scores, const std::vector<int>& chosen, Edge edge,
                                 const std::vector<int>& otherCauses) {
    const int subjects = static_cast<int>(chosen.size());
    std::vector<int> all = otherCauses;
    all.push_back(edge.from);
    if (subjects < scores.front().count() * std::ssize(all) + leastFreedom) {
        return std::nullopt;
    }
    const Rows cause = residualScores(scores, chosen, edge.from, {});
    const Rows residuals = residualScores(scores, chosen, edge.to, all);
    const double count = std::min(subjects, mostSubjects);
    const double byDistance = cosine(centredDistances(cause, subjects), centredDistances(residuals, subjects)) *
                              std::sqrt(count * (count - 3) / 2);
    const double bySize = cosine(sizeRanks(cause, subjects), sizeRanks(residuals, subjects)) * std::sqrt(count - 1);
    return std::max(byDistance, bySize);
}

} // namespace flingbn
