#include "core/dynamics/mode.h"

#include "core/base/number_text.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/preconditioner.h"
#include "core/numeric/median.h"

#include <algorithm>
#include <cmath>
#include <deque>

namespace flingbn::dynamics {
namespace {

constexpr std::size_t rememberedSteps = 20;
constexpr std::size_t settlingSteps = 4;

/// The climb is in the variances' square roots, where one that tends to zero is no obstacle: Q is L L' with a floor.
struct Point {
    Parameters roots;
    Mode mode;
    double value = 0; ///< The log posterior.
    Parameters gradient;
};

void holdFixed(Parameters& step, const Freedom& free) {
    const int p = step.variables();
    for (int effect = 0; effect < p; ++effect) {
        for (int column = 0; column < step.moving() && !free.effects.empty(); ++column) {
            step.effects(effect, column) *= free.effects(effect, column % p);
        }
        for (int other = 0; other < p && !free.sameTime; ++other) {
            step.innovations(effect, other) *= other == effect ? 1 : 0;
        }
    }
}

/// Many variables with few visits can mimic each other's noise, far from where a Gaussian describes the likelihood. So
/// their effects and correlations are drawn towards 0. That spreads an effect over the variables that resemble its
/// cause, so its strength must fade quickly as the values come to outnumber the parameters.
struct Shrinkage {
    double ofEffects = 0;
    double ofCorrelations = 0;
};

Shrinkage shrinkageOf(const Parameters& parameters, const Panel& panel) {
    const int p = parameters.variables();
    const double each = 1.0 * parameterCount(p, parameters.lags()) / p;
    const auto scarcity = [=](double values) { return std::pow(fewValues * each / std::max(1.0, values - each), 2); };
    const Vector counts = valuesBesideLevels(panel);
    const double usual = scarcity(median(counts));
    // One rare variable can make the covariance singular, but must not take away the others' correlations.
    const double rarest = std::min(1.0, scarcity(std::ranges::min(counts)));
    return {(p - 1) * usual, (p - 1) * std::max(usual, rarest)};
}

/// As in the Minnesota prior, a variable's effects on itself are left out of the shrinkage.
void addEffectsPrior(const Matrix& effects, double shrinkage, double& value, Matrix& gradient) {
    const int p = effects.rows();
    for (int effect = 0; effect < p; ++effect) {
        for (int column = 0; column < effects.columns(); ++column) {
            const double pull = (column % p == effect ? 1 : 1 + 2 * shrinkage) * effects(effect, column);
            value -= 0.5 * pull * effects(effect, column);
            gradient(effect, column) -= pull;
        }
    }
}

void addCovariancePrior(const Matrix& covariance, double& value, Matrix& gradient) {
    value += boundaryPower * logDeterminant(covariance);
    gradient += boundaryPower * inverse(covariance);
}

/// An LKJ prior that counts as `shrinkage` uncorrelated steps. Without it the innovations of variables that are seldom
/// measured climb to a singular covariance, whose partial correlations are all large.
void addCorrelationPrior(const Matrix& covariance, double shrinkage, double& value, Matrix& gradient) {
    const double power = 0.5 * shrinkage;
    value += power * logDeterminant(covariance);
    gradient += power * inverse(covariance);
    for (int j = 0; j < covariance.rows(); ++j) {
        value -= power * std::log(covariance(j, j));
        gradient(j, j) -= power / covariance(j, j);
    }
}

Parameters squared(Parameters roots) {
    roots.innovations = roots.innovations * transposed(roots.innovations);
    roots.levels = roots.levels * transposed(roots.levels);
    std::ranges::transform(roots.noise, roots.noise, roots.noise.begin(), std::multiplies());
    return roots;
}

/// Raises each innovation's variance s by floor² / (floor + s), which leaves all but the smallest nearly alone.
Parameters withFloor(Parameters parameters) {
    for (int j = 0; j < parameters.variables(); ++j) {
        parameters.innovations(j, j) += leastSurprise * leastSurprise / (leastSurprise + parameters.innovations(j, j));
    }
    return parameters;
}

Parameters rootsOf(Parameters parameters) {
    for (int j = 0; j < parameters.variables(); ++j) {
        const double excess = parameters.innovations(j, j) - leastSurprise;
        parameters.innovations(j, j) = 0.5 * (excess + std::sqrt(excess * (excess + 4 * leastSurprise)));
    }
    parameters.innovations = lowerRoot(parameters.innovations);
    parameters.levels = lowerRoot(parameters.levels);
    std::ranges::for_each(parameters.noise, [](double& variance) { variance = std::sqrt(variance); });
    return parameters;
}

std::optional<Point> pointAt(Parameters roots, const Panel& panel, const Freedom& free, const Task& task) {
    const Parameters parameters = squared(roots);
    std::optional<Likelihood> likelihood = likelihoodOf(withFloor(parameters), panel, task);
    if (!likelihood) {
        return std::nullopt;
    }
    Point point{.value = likelihood->value, .gradient = likelihood->gradient};
    const Shrinkage shrinkage = shrinkageOf(parameters, panel);
    addEffectsPrior(parameters.effects, shrinkage.ofEffects, point.value, point.gradient.effects);
    point.value -= 0.5 * rolePrecision * dot(parameters.roles.values(), parameters.roles.values());
    point.gradient.roles -= rolePrecision * parameters.roles;
    for (int j = 0; j < parameters.variables(); ++j) {
        point.gradient.innovations(j, j) *=
            1 - std::pow(leastSurprise / (leastSurprise + parameters.innovations(j, j)), 2);
    }
    addCovariancePrior(parameters.innovations, point.value, point.gradient.innovations);
    addCorrelationPrior(parameters.innovations, shrinkage.ofCorrelations, point.value, point.gradient.innovations);
    addCovariancePrior(parameters.levels, point.value, point.gradient.levels);
    for (int j = 0; j < parameters.variables(); ++j) {
        point.value += boundaryPower * std::log(parameters.noise[j]);
        point.gradient.noise[j] += boundaryPower / parameters.noise[j];
        point.gradient.noise[j] *= 2 * roots.noise[j];
    }
    point.gradient.innovations = 2 * (point.gradient.innovations * roots.innovations);
    point.gradient.levels = 2 * (point.gradient.levels * roots.levels);
    holdFixed(point.gradient, free);
    point.roots = std::move(roots);
    point.mode = {withFloor(parameters), std::move(*likelihood)};
    return point;
}

/// A step, and how much the gradient fell along it.
struct Secant {
    Parameters step;
    Parameters fall;
    double curvature = 0;
};

Parameters ascent(const Point& point, const std::deque<Secant>& secants, const Freedom& free) {
    const auto precondition = [&, preconditioner = Preconditioner(point.mode.parameters, point.mode.likelihood,
                                                                  point.roots)](const Parameters& gradient) {
        Parameters step = preconditioner(gradient);
        holdFixed(step, free);
        return step;
    };
    Parameters rest = point.gradient;
    Vector shares(secants.size());
    for (int k = static_cast<int>(secants.size()) - 1; k >= 0; --k) {
        shares[k] = dot(secants[k].step, rest) / secants[k].curvature;
        add(rest, -shares[k], secants[k].fall);
    }
    const double scale =
        secants.empty() ? 0.25 : secants.back().curvature / dot(secants.back().fall, precondition(secants.back().fall));
    Parameters direction = zeroLike(rest);
    add(direction, scale, precondition(rest));
    for (std::size_t k = 0; k < secants.size(); ++k) {
        add(direction, shares[k] - dot(secants[k].fall, direction) / secants[k].curvature, secants[k].step);
    }
    return direction;
}

/// The density falls only slowly towards a variance of zero or a unit root, and a climb that lands beside one cannot
/// get away. So no step may change a variance by more than this factor.
constexpr double mostFactor = 6;

/// The root, stretched where its covariance's ranked eigenvalues have fallen too far. Among many variables one of them
/// nearly always would, and shortening the whole step for it would hold up all the rest.
Matrix heldUp(const Matrix& root, const Matrix& before) {
    const Vector least = eigensystem(before * transposed(before) / mostFactor).values;
    const Eigensystem now = eigensystem(root * transposed(root));
    Matrix added = now.vectors * root;
    for (int k = 0; k < added.rows(); ++k) {
        const double stretch =
            now.values[k] > 0 && now.values[k] < least[k] ? std::sqrt(least[k] / now.values[k]) - 1 : 0;
        std::ranges::for_each(added.row(k), [=](double& value) { value *= stretch; });
    }
    return root + crossProduct(now.vectors, added);
}

/// Empty if the process would be too near a unit root.
std::optional<Parameters> stepped(const Point& from, double length, const Parameters& direction) {
    Parameters roots = from.roots;
    add(roots, length, direction);
    roots.innovations = heldUp(roots.innovations, from.roots.innovations);
    roots.levels = heldUp(roots.levels, from.roots.levels);
    std::ranges::transform(roots.noise, from.roots.noise, roots.noise.begin(),
                           [](double root, double before) { return std::max(root, before / std::sqrt(mostFactor)); });
    const std::optional<Matrix> stationary = stationaryCovariance(withFloor(squared(roots)));
    const int p = roots.variables();
    if (!stationary || !Cholesky::of(block(mostFactor * from.mode.likelihood.stationary - *stationary, 0, 0, p, p))) {
        return std::nullopt;
    }
    return roots;
}

std::optional<Point> searchLine(const Point& from, const Parameters& direction, const Panel& panel, const Freedom& free,
                                const Task& task) {
    constexpr int mostHalvings = 30;
    const double slope = dot(from.gradient, direction);
    for (int halvings = 0; halvings < mostHalvings && slope > 0; ++halvings) {
        const double length = std::ldexp(1, -halvings);
        std::optional<Parameters> tried = stepped(from, length, direction);
        if (!tried) {
            continue;
        }
        if (std::optional<Point> point = pointAt(std::move(*tried), panel, free, task);
            point && point->value >= from.value + 1e-4 * length * slope) {
            return point;
        }
    }
    return std::nullopt;
}

} // namespace

int parameterCount(int variables, int lags) {
    return variables * (variables * lags + variables + 2);
}

Parameters plainParameters(const Panel& panel) {
    const Matrix unit = identity(panel.variables);
    Parameters parameters{0.7 * unit, 0.5 * unit, unit, Vector(panel.variables, 0.2), {panel.variables, panel.columns}};
    for (int j = 0; j < panel.variables; ++j) {
        parameters.levels(j, j) = std::max(0.2, std::pow(panel.spreads[j], -2) - 1);
    }
    return parameters;
}

Mode findMode(const Panel& panel, Parameters start, const Freedom& free, const Task& task, int mostSteps) {
    const double tolerance = 0.05 + 0.002 * start.effects.values().size();
    std::optional<Point> point = pointAt(rootsOf(std::move(start)), panel, free, task);
    if (!point) {
        throw Error("The values are too large or too small to compute with. Express them in other units.");
    }
    std::deque<Secant> secants;
    Vector values;
    while (std::ssize(values) < mostSteps &&
           (values.size() < settlingSteps || point->value - values[values.size() - settlingSteps] > tolerance)) {
        values.push_back(point->value);
        task.report(0, (free.effects.empty() ? "Fitting " : "Refitting ") + countText(point->roots.lags(), "lag") +
                           ", step " + std::to_string(values.size()));
        std::optional<Point> next = searchLine(*point, ascent(*point, secants, free), panel, free, task);
        if (!next) {
            secants.clear();
            continue;
        }
        Secant secant{next->roots, point->gradient};
        add(secant.step, -1, point->roots);
        add(secant.fall, -1, next->gradient);
        secant.curvature = dot(secant.step, secant.fall);
        if (secant.curvature > 0) {
            secants.push_back(std::move(secant));
        }
        if (secants.size() > rememberedSteps) {
            secants.pop_front();
        }
        point = std::move(next);
    }
    point->mode.reached = std::ssize(values) < mostSteps;
    return std::move(point->mode);
}

} // namespace flingbn::dynamics
