#include "core/dynamics/state_space.h"

#include <algorithm>

namespace flingbn::dynamics {

Parameters zeroLike(const Parameters& parameters) {
    const int p = parameters.variables();
    return {{p, parameters.moving()}, {p, p}, {p, p}, Vector(p), {parameters.roles.rows(), parameters.roles.columns()}};
}

void add(Parameters& a, double factor, const Parameters& b) {
    a.effects += factor * b.effects;
    a.innovations += factor * b.innovations;
    a.levels += factor * b.levels;
    addScaled(a.noise, factor, b.noise);
    a.roles += factor * b.roles;
}

double dot(const Parameters& a, const Parameters& b) {
    return dot(a.effects.values(), b.effects.values()) + dot(a.innovations.values(), b.innovations.values()) +
           dot(a.levels.values(), b.levels.values()) + dot(a.noise, b.noise) + dot(a.roles.values(), b.roles.values());
}

Parameters withLags(Parameters parameters, int lags) {
    Matrix wider(parameters.variables(), parameters.variables() * lags);
    addBlock(wider, 0, 0, 1, parameters.effects);
    parameters.effects = std::move(wider);
    return parameters;
}

Matrix advanced(const Matrix& effects, const Matrix& x) {
    const Matrix top = timesLeadingRows(effects, x);
    Matrix next = x;
    const auto rest = std::ranges::copy(top.values(), next.values().begin()).out;
    std::copy_n(x.values().begin(), (effects.columns() - effects.rows()) * x.columns(), rest);
    return next;
}

Matrix retreated(const Matrix& effects, const Matrix& x) {
    const Matrix spread = crossProduct(effects, x);
    Matrix earlier = x;
    std::ranges::copy(spread.values(), earlier.values().begin());
    const std::size_t shifted = static_cast<std::size_t>(effects.columns() - effects.rows()) * x.columns();
    addScaled(earlier.values().first(shifted), 1, x.values().subspan(effects.rows() * x.columns(), shifted));
    return earlier;
}

Matrix companionOf(const Matrix& effects) {
    return advanced(effects, identity(effects.columns()));
}

// Each round doubles the number of terms.
std::optional<Matrix> lyapunovSum(const Matrix& companion, Matrix w) {
    constexpr int mostRounds = 20;
    Matrix power = companion;
    for (int round = 0; round < mostRounds; ++round) {
        w += power * transposed(power * w);
        power = power * power;
        if (const double size = dot(power.values(), power.values()); size < 1e-14) {
            symmetrise(w);
            return w;
        } else if (!(size < 1e30)) {
            break;
        }
    }
    return std::nullopt;
}

bool hasPositiveVariances(const Parameters& parameters) {
    return std::ranges::min(parameters.noise) > 0 && Cholesky::of(parameters.innovations) &&
           Cholesky::of(parameters.levels);
}

std::optional<Matrix> stationaryCovariance(const Parameters& parameters) {
    if (!hasPositiveVariances(parameters)) {
        return std::nullopt;
    }
    Matrix pushed(parameters.moving(), parameters.moving());
    addBlock(pushed, 0, 0, 1, parameters.innovations);
    return lyapunovSum(companionOf(parameters.effects), std::move(pushed));
}

} // namespace flingbn::dynamics
