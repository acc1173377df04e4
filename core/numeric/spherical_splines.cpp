#include "core/numeric/spherical_splines.h"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

constexpr int terms = 50;
constexpr double smoothing = 1e-5;

// The sum over n of (2n + 1) P_n(cos) / (4 pi (n (n + 1))^order), for each pair of places.
Matrix legendreSeries(std::span<const Position> rows, std::span<const Position> columns, int order) {
    std::array<double, terms + 1> weights = {};
    for (int n = 1; n <= terms; ++n) {
        weights[n] = (2 * n + 1) / (4 * std::numbers::pi * std::pow(n * (n + 1.0), order));
    }
    Matrix sums(static_cast<int>(rows.size()), static_cast<int>(columns.size()));
    for (int i = 0; i < sums.rows(); ++i) {
        for (int j = 0; j < sums.columns(); ++j) {
            const double cosine = rows[i].x * columns[j].x + rows[i].y * columns[j].y + rows[i].z * columns[j].z;
            double before = 1;
            double legendre = cosine;
            for (int n = 1; n <= terms; ++n) {
                sums(i, j) += weights[n] * legendre;
                before = std::exchange(legendre, ((2 * n + 1) * cosine * legendre - n * before) / (n + 1));
            }
        }
    }
    return sums;
}

/// The spline through values v is constant . v plus kernels weighted by weights v, which sum to zero.
struct SplineFit {
    Matrix weights;
    Vector constant;

    explicit SplineFit(std::span<const Position> places) {
        Matrix kernel = legendreSeries(places, places, 4);
        for (int i = 0; i < kernel.rows(); ++i) {
            kernel(i, i) += smoothing;
        }
        weights = inverse(kernel);
        const Vector sums = weights * Vector(places.size(), 1);
        constant.resize(sums.size());
        addScaled(constant, 1 / std::accumulate(sums.begin(), sums.end(), 0.0), sums);
        for (int i = 0; i < weights.rows(); ++i) {
            addScaled(weights.row(i), -sums[i], constant);
        }
    }
};

} // namespace

Matrix splineInterpolation(std::span<const Position> from, std::span<const Position> to) {
    const SplineFit fit(from);
    Matrix matrix = legendreSeries(to, from, 4) * fit.weights;
    for (int i = 0; i < matrix.rows(); ++i) {
        addScaled(matrix.row(i), 1, fit.constant);
    }
    return matrix;
}

Matrix surfaceLaplacian(std::span<const Position> places, double radius) {
    return legendreSeries(places, places, 3) * SplineFit(places).weights / (radius * radius);
}

} // namespace flingbn
