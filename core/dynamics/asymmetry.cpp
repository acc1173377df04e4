#include "core/dynamics/asymmetry.h"

#include <cmath>

namespace flingbn::dynamics {

Asymmetry::Asymmetry(std::span<const Matrix> covariances, const Matrix& power) {
    for (const Matrix& covariance : covariances) {
        Matrix& part = parts_.emplace_back(covariance);
        part -= transposed(covariance);
        for (int a = 0; a < part.rows(); ++a) {
            for (int b = 0; b < part.rows(); ++b) {
                part(a, b) /= std::sqrt(power(a, a) * power(b, b)) + 1e-300;
            }
        }
    }
}

double Asymmetry::size(Edge pair) const {
    double squares = 0;
    for (const Matrix& part : parts_) {
        squares += std::pow(part(pair.from, pair.to), 2);
    }
    return std::sqrt(squares);
}

void Asymmetry::explain(Edge pair) {
    const auto [c, v] = pair;
    const double norm = size(pair);
    Matrix along(parts_[0].rows(), parts_[0].rows());
    for (const Matrix& part : parts_) {
        along += part(c, v) / norm * part;
    }
    for (Matrix& part : parts_) {
        const double amount = part(c, v) / (norm * norm);
        for (int a = 0; a < part.rows(); ++a) {
            for (int b = 0; b < part.rows(); ++b) {
                part(a, b) -= amount * (along(a, v) * along(c, b) - along(b, v) * along(c, a));
            }
        }
    }
}

} // namespace flingbn::dynamics
