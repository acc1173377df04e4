#include "core/model/independent/independent_rotation.h"

#include "core/numeric/log_product.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

/// The negative Laplace log likelihood of two rotated components, with each node's scales at their best, over n.
double contrast(const std::vector<Rows>& disturbances, int first, int second, double angle) {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    LogProduct sizes;
    for (const Rows& rows : disturbances) {
        sizes.multiply(kernels().absoluteSum(c, rows.view(first), s, rows.view(second)) + 1e-100);
        sizes.multiply(kernels().absoluteSum(-s, rows.view(first), c, rows.view(second)) + 1e-100);
    }
    return sizes.value();
}

/// The contrast repeats every quarter turn. A coarse scan of that is refined by halving the step.
double bestAngle(const std::vector<Rows>& disturbances, int first, int second) {
    double best = 0;
    double lowest = contrast(disturbances, first, second, 0);
    const auto consider = [&](double angle) {
        if (const double value = contrast(disturbances, first, second, angle); value < lowest) {
            lowest = value;
            best = angle;
        }
    };
    double step = std::numbers::pi / 12;
    for (const int multiple : {-2, -1, 1, 2, 3}) {
        consider(multiple * step);
    }
    for (int halving = 0; halving < 4; ++halving) {
        const double centre = best;
        step /= 2;
        consider(centre - step);
        consider(centre + step);
    }
    return best;
}

void rotateRows(double* first, double* second, int length, double angle) {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    for (int i = 0; i < length; ++i) {
        const double a = first[i];
        first[i] = c * a + s * second[i];
        second[i] = c * second[i] - s * a;
    }
}

} // namespace

Matrix independentRotation(const Model& model, const ChainState& state) {
    const int components = model.components;
    std::vector<Rows> disturbances;
    disturbances.reserve(state.nodes.size());
    for (const Node& node : state.nodes) {
        disturbances.push_back(node.disturbances);
    }
    Matrix turn = identity(components);
    double largest = 1;
    for (int sweep = 0; sweep < 6 && largest > 0.03; ++sweep) {
        largest = 0;
        for (int first = 0; first < components; ++first) {
            for (int second = 0; second < first; ++second) {
                const double angle = bestAngle(disturbances, first, second);
                largest = std::max(largest, std::abs(angle));
                rotateRows(&turn(first, 0), &turn(second, 0), components, angle);
                for (Rows& rows : disturbances) {
                    rotateRows(rows[first], rows[second], rows.length(), angle);
                }
            }
        }
    }
    const Matrix basis = turn * state.basis;
    std::vector<int> order(components);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int k) { return model.curves.roughnessOf(basis.row(k)); });
    Matrix sorted(components, components);
    for (int k = 0; k < components; ++k) {
        std::ranges::copy(turn.row(order[k]), sorted.row(k).begin());
    }
    return sorted;
}

} // namespace flingbn
