#include "core/dynamics/bends.h"

#include "core/data/roles.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/kalman.h"
#include "core/dynamics/sandwich.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace flingbn::dynamics {
namespace {

bool mayBend(const Variable& variable) {
    return !isCoarse(variable) && !hasLevels(variable);
}

/// h of the panel's values, with their mean curves put back, less its mean over the subjects at that time.
class BentValues {
public:
    BentValues(const FullModel& model, const ModelData& data) : model_(model), data_(data) {
        for (const auto& [mean, spread] : data.centres) {
            middles_.push_back(std::accumulate(mean.values.begin(), mean.values.end(), 0.0) / mean.values.size());
            spreads_.push_back(std::sqrt(spread * spread + squaresAboutMean(mean.values) / mean.values.size()));
        }
        for (const Batch& batch : model.panel.batches) {
            for (int t = 0; t < batch.steps(); ++t) {
                for (int row = 0; row < batch.values[t].rows(); ++row) {
                    const int j = batch.seen[t][row];
                    Time& time = timeOf(batch.first + t, j);
                    for (const double value : batch.values[t].row(row)) {
                        time.meanBent += (bent(time, j, value) - time.meanBent) / ++time.count;
                    }
                }
            }
        }
    }

    double operator()(int index, int variable, double value) const {
        const Time& time = times_.at(index)[variable];
        return mayBend(data_.centred.variables()[variable]) ? bent(time, variable, value) - time.meanBent : 0;
    }

private:
    struct Time {
        double mean = 0;
        double meanBent = 0;
        int count = 0;
    };

    Time& timeOf(int index, int variable) {
        Time& time = times_.try_emplace(index, middles_.size()).first->second[variable];
        if (const FitFrame& frame = data_.frame; time.count == 0) {
            const double unit = (model_.lattice.time(index) - frame.timeStart) / (frame.timeEnd - frame.timeStart);
            time.mean = data_.centres[variable].mean.at(unit) - middles_[variable];
        }
        return time;
    }

    double bent(const Time& time, int j, double value) const {
        const double z = (time.mean + value * model_.panel.spreads[j] * data_.frame.scales[j]) / spreads_[j];
        return std::sqrt(1 + z * z);
    }

    const FullModel& model_;
    const ModelData& data_;
    Vector middles_;
    Vector spreads_;
    std::map<int, std::vector<Time>> times_;
};

/// A row for each of one series' visits: the bent values and then the straight ones, each as (variable, lag), and last
/// the prediction errors. Predictors are taken from their own mean so far, which keeps differences between subjects
/// out and, unlike the mean of the whole series, knows nothing of later errors. What is missing is 0.
Matrix bendRows(const Batch& batch, const std::vector<Matrix>& errors, int series, const BentValues& bent,
                const Parameters& parameters) {
    const int p = parameters.variables();
    const int lags = parameters.lags();
    Matrix past(batch.steps(), 2 * p, std::nan(""));
    Vector means(past.columns());
    Vector counts(p);
    Matrix rows(static_cast<int>(std::ranges::count(errors, false, &Matrix::empty)), 2 * p * lags + p);
    for (int t = 0, row = 0; t < batch.steps(); row += errors[t++].empty() ? 0 : 1) {
        for (int k = 0; k < 2 * p * lags && !errors[t].empty(); ++k) {
            const double value = t > k % lags ? past(t - 1 - k % lags, k / lags) : std::nan("");
            rows(row, k) = std::isnan(value) ? 0 : value - means[k / lags];
        }
        for (int k = 0; k < errors[t].rows(); ++k) {
            const int j = batch.seen[t][k];
            rows(row, 2 * p * lags + j) = errors[t](k, series);
            past(t, p + j) = batch.values[t](k, series);
            past(t, j) = bent(batch.first + t, j, past(t, p + j));
            ++counts[j];
            for (const int column : {j, p + j}) {
                means[column] += (past(t, column) - means[column]) / counts[j];
            }
        }
    }
    return std::sqrt(batch.weight) * std::move(rows);
}

} // namespace

Bends findBends(const FullModel& model, const ModelData& data, const std::vector<Bend>& required, const Task& task) {
    const Panel& panel = model.panel;
    const Parameters& parameters = model.mode.parameters;
    const int lags = parameters.lags();
    const int size = 2 * parameters.moving();
    const BentValues bent(model, data);
    std::vector<std::vector<Matrix>> errors(panel.batches.size());
    task.forEach(static_cast<int>(errors.size()), [&](int b) {
        const Batch& batch = panel.batches[b];
        errors[b] = Kalman(parameters, model.mode.likelihood.stationary, panel, batch).innovations(batch.values);
    });
    const auto forEachSeries = [&](const auto& visit) {
        for (std::size_t b = 0; b < errors.size(); ++b) {
            task.check();
            for (int i = 0; i < panel.batches[b].width(); ++i) {
                visit(panel.batches[b].subjects[i], bendRows(panel.batches[b], errors[b], i, bent, parameters));
            }
        }
    };
    Matrix products = identity(size + panel.variables); // Standard normal priors, as for the straight effects.
    forEachSeries([&](int /*subject*/, const Matrix& rows) { products += crossProduct(rows, rows); });
    const Matrix unscaled = inverse(block(products, 0, 0, size, size));
    const Matrix slopes = unscaled * block(products, 0, size, size, panel.variables);

    std::vector<Edge> edges = model.terms.delayed;
    std::erase_if(edges,
                  [&](Edge edge) { return edge.from == edge.to || !mayBend(data.centred.variables()[edge.to]); });
    std::vector<Estimate> estimates(edges.size(), {.influence = Matrix(panel.subjects, lags)});
    forEachSeries([&](int subject, const Matrix& rows) {
        const Matrix predictors = block(rows, 0, 0, rows.rows(), size);
        Matrix residuals = block(rows, 0, size, rows.rows(), panel.variables);
        residuals -= predictors * slopes;
        const Matrix scores = crossProduct(residuals, predictors);
        for (std::size_t k = 0; k < edges.size(); ++k) {
            for (int lag = 0; lag < lags; ++lag) {
                estimates[k].influence(subject, lag) +=
                    dot(unscaled.row(edges[k].from * lags + lag), scores.row(edges[k].to));
            }
        }
    });

    Bends bends;
    std::vector<Estimate> clear;
    const double visits = visitCount(panel);
    for (std::size_t k = 0; k < edges.size(); ++k) {
        const auto [cause, effect] = edges[k];
        Estimate& own = estimates[k];
        std::ranges::copy(block(slopes, cause * lags, effect, lags, 1).values(), std::back_inserter(own.mean));
        own.covariance =
            products(size + effect, size + effect) / visits * block(unscaled, cause * lags, cause * lags, lags, lags);
        const double wald = dot(own.mean, inverse(widened(own, 1, lags, visits).covariance) * own.mean);
        if (required.empty() ? chiSquareTail(wald, lags) < 2 * normalTail(clearZ)
                             : std::ranges::count(required, edges[k], &Bend::edge) > 0) {
            bends.edges.push_back(edges[k]);
            clear.push_back(std::move(own));
        }
    }
    const int count = lags * static_cast<int>(clear.size());
    bends.estimate = {.covariance = Matrix(count, count), .influence = Matrix(panel.subjects, count)};
    for (int k = 0; k < std::ssize(clear); ++k) {
        std::ranges::copy(clear[k].mean, std::back_inserter(bends.estimate.mean));
        addBlock(bends.estimate.covariance, k * lags, k * lags, 1, clear[k].covariance);
        addBlock(bends.estimate.influence, 0, k * lags, 1, clear[k].influence);
    }
    return bends;
}

} // namespace flingbn::dynamics
