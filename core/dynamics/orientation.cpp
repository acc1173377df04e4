#include "core/dynamics/orientation.h"

#include "core/dynamics/constants.h"
#include "core/dynamics/kalman.h"
#include "core/numeric/distributions.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

constexpr int mostFolds = 64;
/// A draw need not be stationary, so its states are taken this many steps after they start from rest.
constexpr int stepsFromRest = 32;

/// The gain of the cause's last values in predicting the effect from its own, from the covariance of a long state.
double grangerGain(const Matrix& covariance, int variables, Edge edge) {
    std::vector<int> known;
    for (int index = edge.to; index < covariance.rows(); index += variables) {
        known.push_back(index);
    }
    const double alone = inverse(selected(covariance, known))(0, 0);
    for (int index = edge.from + variables; index < covariance.rows(); index += variables) {
        known.push_back(index);
    }
    return std::log(inverse(selected(covariance, known))(0, 0) / alone);
}

/// For each same-time term, among the states and then, in the second row, among the values as measured.
Matrix netGains(const FullModel& model, std::span<const double> coefficients) {
    const int p = model.panel.variables;
    const int lags = model.mode.parameters.lags();
    Matrix effects(p, p * (1 + std::max(lags, lagChoices.back())));
    for (std::size_t k = 0; k < model.terms.delayed.size(); ++k) {
        for (int lag = 0; lag < lags; ++lag) {
            effects(model.terms.delayed[k].to, lag * p + model.terms.delayed[k].from) = coefficients[k * lags + lag];
        }
    }
    Matrix response(effects.columns(), p);
    addBlock(response, 0, 0, 1, lowerRoot(model.mode.parameters.innovations));
    Matrix covariance(response.rows(), response.rows());
    for (int step = 0; step < stepsFromRest; ++step) {
        covariance += response * transposed(response);
        response = advanced(effects, response);
    }
    Matrix measured = covariance;
    for (int k = 0; k < measured.rows(); ++k) {
        measured(k, k) += model.mode.parameters.noise[k % p];
    }
    Matrix gains(2, static_cast<int>(model.terms.sameTime.size()));
    for (int row = 0; row < gains.rows(); ++row) {
        const Matrix& among = row == 0 ? covariance : measured;
        std::ranges::transform(model.terms.sameTime, gains.row(row).begin(), [&](Edge pair) {
            return grangerGain(among, p, pair) - grangerGain(among, p, reversed(pair));
        });
    }
    return gains;
}

/// One series' innovations, [variable, step], each variable's with a mean square of 1. Missing ones are 0.
Matrix standardInnovations(const Batch& batch, const std::vector<Matrix>& innovations, int series, int variables) {
    Matrix own(variables, batch.steps());
    Vector counts(variables);
    for (int t = 1; t < batch.steps(); ++t) {
        for (int k = 0; k < innovations[t].rows(); ++k) {
            own(batch.seen[t][k], t) = innovations[t](k, series);
            ++counts[batch.seen[t][k]];
        }
    }
    for (int j = 0; j < variables; ++j) {
        const double factor = std::sqrt(counts[j] / (dot(own.row(j), own.row(j)) + 1e-300));
        std::ranges::for_each(own.row(j), [=](double& value) { value *= factor; });
    }
    return own;
}

} // namespace

Vector leadZ(const FullModel& model, const Estimate& delayed, const Task& task) {
    const Matrix gains = netGains(model, delayed.mean);
    const std::span<const double> middle = gains.values();
    const int folds = std::min(mostFolds, delayed.influence.rows());
    Matrix pseudoValues(static_cast<int>(middle.size()), folds);
    task.forEach(folds, [&](int fold) {
        Vector coefficients = delayed.mean;
        for (int i = fold; i < delayed.influence.rows(); i += folds) {
            addScaled(coefficients, -1, delayed.influence.row(i));
        }
        const Matrix without = netGains(model, coefficients);
        for (int k = 0; k < pseudoValues.rows(); ++k) {
            pseudoValues(k, fold) = folds * (middle[k] - without.values()[k]);
        }
    });
    Vector z(gains.columns());
    for (int k = 0; k < pseudoValues.rows(); ++k) {
        SubjectMean gain = meanOverSubjects(pseudoValues.row(k));
        gain.mean = middle[k];
        z[k % gains.columns()] += std::isfinite(gain.mean + gain.error) ? gain.z() / gains.rows() : 0;
    }
    return z;
}

Vector shapeZ(const FullModel& model, const Task& task) {
    const Panel& panel = model.panel;
    const std::vector<Edge>& pairs = model.terms.sameTime;
    Matrix ratios(static_cast<int>(pairs.size()), panel.subjects);
    Vector tails(panel.variables); // Positive if heavier than a Gaussian's, which sets the sign of the ratio.
    for (const Batch& batch : panel.batches) {
        task.check();
        const std::vector<Matrix> innovations =
            Kalman(model.mode.parameters, model.mode.likelihood.stationary, panel, batch).innovations(batch.values);
        for (int i = 0; i < batch.width(); ++i) {
            const Matrix x = standardInnovations(batch, innovations, i, panel.variables);
            Matrix bent = x;
            for (int j = 0; j < x.rows(); ++j) {
                for (double& value : bent.row(j)) {
                    const double squashed = std::tanh(value);
                    tails[j] += value == 0 ? 0 : 1 - squashed * squashed - value * squashed;
                    value = squashed;
                }
            }
            for (int k = 0; k < ratios.rows(); ++k) {
                const auto [a, b] = pairs[k];
                ratios(k, batch.subjects[i]) +=
                    batch.weight * (dot(x.row(a), bent.row(b)) - dot(bent.row(a), x.row(b)));
            }
        }
    }
    Vector z;
    for (int k = 0; k < ratios.rows(); ++k) {
        const auto [a, b] = pairs[k];
        const double sign = model.mode.parameters.innovations(a, b) * (tails[a] + tails[b]);
        z.push_back((sign < 0 ? -1 : 1) * meanOverSubjects(ratios.row(k)).z());
    }
    return z;
}

// A source is as likely to be silent as to show the direction, by a half-normal amount of the size of a clear z.
double oddsOfDirection(double z, double misleading) {
    const double share = clearZ * clearZ / (1 + clearZ * clearZ);
    const auto shows = [=](double way) { return 2 * std::sqrt(1 - share) * normalTail(-way * z * std::sqrt(share)); };
    const double silent = std::exp(-0.5 * share * z * z);
    return (silent + (1 - misleading) * shows(1) + misleading * shows(-1)) /
           (silent + (1 - misleading) * shows(-1) + misleading * shows(1));
}

} // namespace flingbn::dynamics
