#include "core/dynamics/preconditioner.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

/// A rough inverse of the information about a product of two series, each given as uncorrelated components with their
/// autocorrelations. Where both persist, successive products repeat each other, and their sum varies that much more.
Matrix overInformation(const Eigensystem& left, const Matrix& gradient, const Eigensystem& right) {
    constexpr double mostMemory = 0.999; // Keeps the inverse positive definite.
    Matrix parts = left.vectors * gradient * transposed(right.vectors);
    for (int a = 0; a < parts.rows(); ++a) {
        for (int b = 0; b < parts.columns(); ++b) {
            const double memory = std::clamp(left.values[a] * right.values[b], 0.0, mostMemory);
            parts(a, b) *= (1 - memory) / (1 + memory);
        }
    }
    return crossProduct(left.vectors, parts * right.vectors);
}

} // namespace

Preconditioner::OfRoot::OfRoot(const Matrix& informationRoot, const Matrix& memory, const Matrix& root)
    : components(eigensystem(memory)) {
    const Matrix precision = inverse(root * transposed(root));
    components.vectors = components.vectors * inverseRoot(informationRoot + precision);
    back = precision * root;
}

Matrix Preconditioner::OfRoot::operator()(const Matrix& gradient) const {
    Matrix byCovariance = gradient * transposed(back);
    symmetrise(byCovariance);
    return 0.5 * (overInformation(components, byCovariance, components) * back);
}

Preconditioner::Preconditioner(const Parameters& parameters, const Likelihood& likelihood, const Parameters& roots)
    : innovations_(likelihood.innovationRoot, likelihood.innovationMemory, roots.innovations),
      levels_(likelihood.levelRoot, Matrix(roots.variables(), roots.variables()), roots.levels),
      roles_(likelihood.roleInformation) {
    const Matrix states = std::sqrt(likelihood.transitions) * likelihood.stationary;
    Matrix successive = advanced(parameters.effects, states);
    symmetrise(successive);
    const Matrix& whitening = innovations_.components.vectors;
    const double prior = crossProduct(whitening, whitening)(0, 0);
    states_ = eigensystem(successive, states + prior * identity(states.rows()));
    for (int j = 0; j < parameters.variables(); ++j) {
        noise_.push_back(0.5 * parameters.noise[j] / std::pow(likelihood.noiseRoot[j] * parameters.noise[j] + 1, 2));
    }
}

Parameters Preconditioner::operator()(Parameters gradient) const {
    gradient.effects = overInformation(innovations_.components, gradient.effects, states_);
    gradient.innovations = innovations_(gradient.innovations);
    gradient.levels = levels_(gradient.levels);
    std::ranges::transform(gradient.noise, noise_, gradient.noise.begin(), std::multiplies());
    std::ranges::transform(gradient.roles.values(), roles_, gradient.roles.values().begin(),
                           [](double score, double information) { return score / (information + 1); });
    return gradient;
}

} // namespace flingbn::dynamics
