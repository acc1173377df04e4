#include "core/pilot/spectrum.h"

#include "core/model/splines.h"
#include "core/numeric/kernels.h"
#include "core/numeric/rows.h"
#include "core/pilot/centring.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr int mostPoints = 400;
constexpr int mostSplines = 200;

std::span<const double> longestGrid(const CurveSet& curves) {
    std::span<const double> longest;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            longest = curves.times(i, j).size() > longest.size() ? curves.times(i, j) : longest;
        }
    }
    return longest;
}

/// The means of runs of `width` values. A shorter last run is left out, because its noise would be larger.
Vector binned(std::span<const double> values, int width) {
    Vector means(values.size() / width);
    for (std::size_t bin = 0; bin < means.size(); ++bin) {
        const auto run = values.subspan(bin * width, width);
        means[bin] = std::accumulate(run.begin(), run.end(), 0.0) / width;
    }
    return means;
}

void addLowerCrossProducts(Matrix& sums, const Rows& points) {
    constexpr int band = 20;
    Vector part(static_cast<std::size_t>(band) * points.count());
    for (int first = 0; first < points.count(); first += band) {
        const int end = std::min(first + band, points.count());
        kernels().cross(points.view(first, end - first), points.view(0, end), part.data());
        for (int row = first; row < end; ++row) {
            addScaled(sums.row(row).first(end), 1, std::span(part).subspan((row - first) * end, end));
        }
    }
}

} // namespace

bool denselySampled(const CurveSet& curves) {
    const double points = 1.0 * curves.observationCount() / curves.subjectCount() / curves.variableCount();
    if (points < 16) {
        return false;
    }
    const std::span<const double> longest = longestGrid(curves);
    long long onGrid = 0;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            const std::span<const double> times = curves.times(i, j);
            onGrid += times.data() == longest.data() || std::ranges::includes(longest, times) ? times.size() : 0;
        }
    }
    const double filled = 1.0 * onGrid / curves.subjectCount() / curves.variableCount() / longest.size();
    return filled >= 0.9 || (points >= 64 && 2 * points >= longest.size());
}

Spectrum::Spectrum(const CurveSet& curves, const Vector& weights, const Task& task)
    : curveCount_((curves.subjectCount() - 1.0) * curves.variableCount()) {
    const std::span<const double> grid = longestGrid(curves);
    const int width = (static_cast<int>(grid.size()) + mostPoints - 1) / mostPoints;
    times_ = UnitTime(curves)(binned(grid, width));
    const int count = static_cast<int>(times_.size());
    Matrix covariance(count, count);
    Rows points(count, curves.subjectCount());
    Vector filled(grid.size());
    for (int j = 0; j < curves.variableCount(); ++j) {
        task.check();
        for (int i = 0; i < curves.subjectCount(); ++i) {
            std::span<const double> values = curves.values(i, j);
            if (curves.times(i, j).data() != grid.data()) {
                std::ranges::transform(grid, filled.begin(),
                                       [&](double time) { return interpolated(curves.times(i, j), values, time); });
                values = filled;
            }
            const Vector means = binned(values, width);
            for (int t = 0; t < count; ++t) {
                points[t][i] = weights[j] * means[t];
            }
        }
        addLowerCrossProducts(covariance, points);
    }
    for (int row = 0; row < count; ++row) {
        for (int column = 0; column < row; ++column) {
            covariance(column, row) = covariance(row, column);
        }
    }
    system_ = eigensystem(covariance);
    const double least = 1e-12 * system_.values[0];
    std::ranges::for_each(system_.values, [=](double& value) { value = std::max(value, least); });
    rank_ = static_cast<int>(std::min<double>(count, curveCount_));
}

Vector Spectrum::cumulativeShares() const {
    Vector shares(system_.values.size());
    std::partial_sum(system_.values.begin(), system_.values.end(), shares.begin());
    std::ranges::for_each(shares, [total = shares.back()](double& share) { share /= total; });
    shares.resize(rank_);
    return shares;
}

double Spectrum::noiseLevel() const {
    return system_.values[rank_ / 2];
}

// White noise gives eigenvalues up to (1 + sqrt(ratio))^2 times their mean, and their median is near 1 - ratio / 3
// times it (Marchenko and Pastur), where the ratio is of the smaller dimension to the larger.
int Spectrum::componentsAboveNoise() const {
    const double ratio = rank_ / std::max<double>(curveCount_, times_.size());
    const double edge = noiseLevel() / (1 - ratio / 3) * std::pow(1 + std::sqrt(ratio), 2);
    return static_cast<int>(std::ranges::count_if(system_.values, [=](double value) { return value > 1.5 * edge; }));
}

std::optional<int> Spectrum::distinctComponents(int most) const {
    const Vector& values = system_.values;
    const Vector shares = cumulativeShares();
    const int above = componentsAboveNoise();
    const bool whiteFloor = above <= most;
    for (int count = std::min({above, most, rank_ - 3}); count >= 1; --count) {
        const double gap = values[count - 1] / values[count];
        // Coloured noise leaves a long gentle tail. A filter's tail falls ever faster, and that is no gap.
        const bool beforeTail = gap >= 2.5 && gap > values[count] / values[count + 2] && shares[count - 1] > 0.6;
        if (whiteFloor ? gap >= 1.3 : beforeTail) {
            return count;
        }
    }
    return std::nullopt;
}

double Spectrum::whiteShareBeyond(int components) const {
    const auto rest = std::span(system_.values).first(rank_).subspan(std::min(components, rank_ - 1));
    return std::min(1.0, noiseLevel() * rest.size() / std::accumulate(rest.begin(), rest.end(), 0.0));
}

double Spectrum::lostWith(int splineCount, int components) const {
    const Splines splines(splineCount);
    double lost = 0;
    for (int k = 0; k < components; ++k) {
        const std::span<const double> vector = system_.vectors.row(k);
        const Vector coefficients = splineCoefficients({times_, Vector(vector.begin(), vector.end())}, splineCount);
        for (std::size_t t = 0; t < times_.size(); ++t) {
            lost += system_.values[k] * std::pow(vector[t] - splines.evaluate(std::span(coefficients), times_[t]), 2);
        }
    }
    return lost;
}

int Spectrum::splinesFor(int components) const {
    const int most = std::clamp(static_cast<int>(times_.size()), Splines::order, mostSplines);
    components = std::min(components, rank_);
    const double signal = std::accumulate(system_.values.begin(), system_.values.begin() + components, 0.0);
    // Each estimated component carries some noise, which splines should not be asked to follow.
    const double noise = 2 * components * noiseLevel() * rank_ / curveCount_;
    int count = components + 3;
    while (count < most && lostWith(count, components) > 0.001 * signal + noise) {
        count += 1 + count / 12;
    }
    return std::min(count, most);
}

} // namespace flingbn
