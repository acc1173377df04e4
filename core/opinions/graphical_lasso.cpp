#include "core/opinions/graphical_lasso.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int mostSteps = 400;
constexpr int mostHalvings = 40;

} // namespace

GraphicalLasso::GraphicalLasso(Matrix correlations, int components)
    : correlations_(std::move(correlations)), components_(components), count_(correlations_.rows() / components),
      precision_(identity(correlations_.rows())) {}

double GraphicalLasso::blockNorm(const Matrix& matrix, int a, int b) const {
    double squares = 0;
    for (int k = 0; k < components_; ++k) {
        const std::span<const double> row = matrix.row(a * components_ + k).subspan(b * components_, components_);
        squares += dot(row, row);
    }
    return std::sqrt(squares);
}

double GraphicalLasso::emptyingPenalty() const {
    double largest = 0;
    for (int a = 0; a < count_; ++a) {
        for (int b = 0; b < a; ++b) {
            largest = std::max(largest, blockNorm(correlations_, a, b));
        }
    }
    return largest;
}

double GraphicalLasso::shrink(Matrix& matrix, double amount) const {
    double sum = 0;
    for (int a = 0; a < count_; ++a) {
        for (int b = 0; b < a; ++b) {
            const double norm = blockNorm(matrix, a, b);
            const double factor = norm > amount ? 1 - amount / norm : 0;
            for (int k = a * components_; k < (a + 1) * components_; ++k) {
                for (int l = b * components_; l < (b + 1) * components_; ++l) {
                    matrix(l, k) = matrix(k, l) *= factor;
                }
            }
            sum += 2 * factor * norm;
        }
    }
    return sum;
}

double GraphicalLasso::lossOf(const Matrix& precision) const {
    return Cholesky::of(precision) ? dot(correlations_.values(), precision.values()) - logDeterminant(precision)
                                   : HUGE_VAL;
}

// Proximal gradient steps, whose length comes from the last change in the gradient and is halved until it gains.
void GraphicalLasso::solve(double penalty, const Task& task, double tolerance) {
    Matrix gradient = correlations_ - inverse(precision_);
    double objective = lossOf(precision_) + penalty * shrink(precision_, 0);
    double length = 1;
    int slightGains = 0;
    for (int step = 0; step < mostSteps && slightGains < 3; ++step) {
        Matrix next;
        double reached = HUGE_VAL;
        for (int halving = 0; !(reached <= objective); ++halving) {
            task.check();
            if (halving == mostHalvings) {
                return;
            }
            length /= halving > 0 ? 2 : 1;
            next = precision_;
            next -= length * gradient;
            const double norms = shrink(next, length * penalty);
            reached = lossOf(next) + penalty * norms;
        }
        slightGains = objective - reached < tolerance * precision_.rows() ? slightGains + 1 : 0;
        Matrix nextGradient = correlations_ - inverse(next);
        const Matrix moved = next - precision_;
        const Matrix turned = nextGradient - gradient;
        const double curvature = dot(moved.values(), turned.values());
        length = curvature > 0 ? curvature / dot(turned.values(), turned.values()) : 1;
        precision_ = std::move(next);
        gradient = std::move(nextGradient);
        objective = reached;
    }
}

std::vector<Edge> GraphicalLasso::edges() const {
    std::vector<Edge> found;
    for (int a = 0; a < count_; ++a) {
        for (int b = 0; b < count_; ++b) {
            if (a != b && blockNorm(precision_, a, b) > 0) {
                found.push_back({a, b});
            }
        }
    }
    return found;
}

} // namespace flingbn
