#include "core/dynamics/likelihood.h"

#include "core/dynamics/kalman.h"

#include <cmath>

namespace flingbn::dynamics {
namespace {

/// Weighted sums over batches.
struct Totals {
    Expected excess;   ///< The smoother's products less their expectations.
    Expected expected; ///< Those expectations.
    double series = 0;
    double transitions = 0;
    std::vector<std::pair<int, double>> bySeries;
    double logLikelihood = 0;
    Matrix roles;      ///< The sum of the series' scores of Parameters::roles, and of their squares.
    Matrix successive; ///< Of the smoother's r times its next value.
};

void accumulate(Expected& sum, double factor, const Expected& term) {
    if (sum.paths.empty()) {
        sum = {Matrix(term.paths.rows(), term.paths.columns()), Vector(term.errors.size()), Vector(term.errors.size()),
               Matrix(term.start.rows(), term.start.columns())};
    }
    sum.paths += factor * term.paths;
    addScaled(sum.errors, factor, term.errors);
    addScaled(sum.errorInformation, factor, term.errorInformation);
    sum.start += factor * term.start;
}

void addBatch(Totals& totals, const Kalman& kalman, const Batch& batch, const Parameters& parameters) {
    const int p = parameters.variables();
    const Smoothed smoothed = kalman.smooth(batch.values);
    Expected found{crossRows(smoothed.paths, 0, smoothed.paths.rows(), parameters.moving(), p), Vector(p), Vector(p),
                   smoothed.start * transposed(smoothed.start)};
    for (int t = 0; t < batch.steps(); ++t) {
        for (int k = 0; k < smoothed.errors[t].rows(); ++k) {
            found.errors[batch.seen[t][k]] += dot(smoothed.errors[t].row(k), smoothed.errors[t].row(k));
        }
    }
    const Expected expected = kalman.expected();
    const double series = batch.weight * batch.width();
    accumulate(totals.excess, batch.weight, found);
    accumulate(totals.excess, -series, expected);
    accumulate(totals.expected, series, expected);
    const Matrix pushes = block(smoothed.paths, 0, parameters.moving(), smoothed.paths.rows(), p);
    totals.successive += batch.weight * crossProduct(block(pushes, 1, 0, pushes.rows() - 1, p), pushes);
    totals.series += series;
    totals.transitions += series * batch.steps();
    for (int i = 0; i < batch.width(); ++i) {
        totals.bySeries.emplace_back(batch.subjects[i], smoothed.logLikelihoods[i]);
        totals.logLikelihood += batch.weight * smoothed.logLikelihoods[i];
        for (int k = 0; k < totals.roles.columns(); ++k) {
            totals.roles(0, k) += batch.weight * smoothed.roleScores(i, k);
            totals.roles(1, k) += batch.weight * std::pow(smoothed.roleScores(i, k), 2);
        }
    }
}

/// The first state's covariance depends on A and Q through the Lyapunov equation, whose adjoint carries its score back.
Parameters gradientOf(const Expected& excess, const Parameters& parameters, const Matrix& stationary) {
    const int p = parameters.variables();
    const int moving = parameters.moving();
    const Matrix companion = companionOf(parameters.effects);
    const Matrix adjoint =
        lyapunovSum(transposed(companion), block(excess.start, 0, 0, moving, moving)).value_or(Matrix(moving, moving));
    Parameters gradient{topRows(adjoint, p) * companion * stationary, 0.5 * block(adjoint, 0, 0, p, p),
                        0.5 * block(excess.start, moving, moving, p, p), Vector(p)};
    gradient.effects += block(excess.paths, 0, 0, p, moving);
    gradient.innovations += 0.5 * block(excess.paths, 0, moving, p, p);
    symmetrise(gradient.innovations);
    addScaled(gradient.noise, 0.5, excess.errors);
    return gradient;
}

} // namespace

std::optional<Likelihood> likelihoodOf(const Parameters& parameters, const Panel& panel, const Task& task) {
    std::optional<Matrix> stationary = stationaryCovariance(parameters);
    if (!stationary) {
        return std::nullopt;
    }
    Totals all{.roles = Matrix(2, panel.variables * panel.columns),
               .successive = Matrix(panel.variables, panel.variables)};
    std::vector<Totals> parts(std::min<std::size_t>(workParts, panel.batches.size()), all);
    task.forEach(static_cast<int>(parts.size()), [&](int part) {
        for (std::size_t b = part; b < panel.batches.size(); b += parts.size()) {
            task.check();
            addBatch(parts[part], Kalman(parameters, *stationary, panel, panel.batches[b]), panel.batches[b],
                     parameters);
        }
    });
    Likelihood result{.bySubject = Vector(panel.subjects), .stationary = std::move(*stationary)};
    for (const Totals& part : parts) {
        accumulate(all.excess, 1, part.excess);
        accumulate(all.expected, 1, part.expected);
        all.roles += part.roles;
        all.successive += part.successive;
        all.series += part.series;
        result.transitions += part.transitions;
        result.value += part.logLikelihood;
        for (const auto& [subject, value] : part.bySeries) {
            result.bySubject[subject] += value;
        }
    }
    if (!std::isfinite(result.value)) {
        return std::nullopt;
    }
    const int p = parameters.variables();
    const int moving = parameters.moving();
    result.gradient = gradientOf(all.excess, parameters, result.stationary);
    result.gradient.roles = Matrix(p, panel.columns);
    std::ranges::copy(all.roles.row(0), result.gradient.roles.values().begin());
    result.roleInformation.assign(all.roles.row(1).begin(), all.roles.row(1).end());
    result.innovationRoot = block(all.expected.paths, 0, moving, p, p) / std::sqrt(result.transitions);
    symmetrise(all.successive);
    const Matrix squares = block(all.excess.paths + all.expected.paths, 0, moving, p, p) + identity(p);
    result.innovationMemory = sandwich(inverseRoot(squares), all.successive);
    result.levelRoot = block(all.expected.start, moving, moving, p, p) / std::sqrt(all.series);
    for (const double information : all.expected.errorInformation) {
        result.noiseRoot.push_back(std::sqrt(information));
    }
    return result;
}

} // namespace flingbn::dynamics
