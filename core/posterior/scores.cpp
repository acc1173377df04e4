#include "core/posterior/scores.h"

#include "core/data/powers.h"
#include "core/model/splines.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

/// The functions at some times, a row for each.
Matrix designAt(const FitFrame& frame, const Matrix& basis, std::span<const double> times) {
    const Splines splines(frame.splines);
    Matrix design(basis.rows(), static_cast<int>(times.size()));
    for (int t = 0; t < design.columns(); ++t) {
        const Splines::Local local = splines.at((times[t] - frame.timeStart) / (frame.timeEnd - frame.timeStart));
        for (int k = 0; k < basis.rows(); ++k) {
            design(k, t) = dot(local.values, basis.row(k).subspan(local.first, Splines::order));
        }
    }
    return design;
}

/// Curves that share their times, and so the precision of their scores.
struct SharedGrid {
    Matrix design;
    Matrix gram;
    Vector mean;
    std::vector<int> subjects;
};

} // namespace

double trace(const Matrix& square) {
    double sum = 0;
    for (int k = 0; k < square.rows(); ++k) {
        sum += square(k, k);
    }
    return sum;
}

// A few rounds of expectation and maximisation. Dense curves need hardly any; sparse ones borrow from each other.
VariableScores scoresOf(const Fit& fit, const CurveSet& curves, const Matrix& basis, int variable) {
    constexpr int rounds = 12;
    const FitFrame& frame = fit.frame;
    const int size = basis.rows();
    const int count = curves.subjectCount();
    const double noise = std::max(frame.noiseVariance[variable], 1e-6);
    const double power = fit.powerOf(variable);
    Matrix meanCurve(1, frame.splines);
    std::ranges::copy(frame.means.row(variable), meanCurve.values().begin());

    std::map<int, SharedGrid> grids;
    Matrix projections(count, size);
    for (int i = 0; i < count; ++i) {
        SharedGrid& grid = grids[curves.gridNumber(i, variable)];
        const std::span<const double> values = curves.values(i, variable);
        if (grid.subjects.empty()) {
            grid.design = designAt(frame, basis, curves.times(i, variable));
            grid.gram = values.empty() ? Matrix(size, size) : grid.design * transposed(grid.design);
            const Matrix mean = designAt(frame, meanCurve, curves.times(i, variable));
            grid.mean.assign(mean.values().begin(), mean.values().end());
        }
        grid.subjects.push_back(i);
        Vector centred(values.size());
        for (std::size_t t = 0; t < values.size(); ++t) {
            centred[t] = (atPower(values[t], power) - grid.mean[t]) / frame.scales[variable];
        }
        if (!values.empty()) {
            addScaled(projections.row(i), 1 / noise, grid.design * centred);
        }
    }

    VariableScores scores{Matrix(count, size), identity(size)};
    for (int round = 0; round < rounds; ++round) {
        const Matrix prior = inverse(scores.moments);
        scores.moments = 1e-9 * identity(size);
        for (const auto& [number, grid] : grids) {
            Matrix precision = prior;
            precision += 1 / noise * grid.gram;
            const Matrix spread = inverse(precision);
            scores.moments += static_cast<double>(grid.subjects.size()) / count * spread;
            for (const int i : grid.subjects) {
                std::ranges::copy(spread * projections.row(i), scores.bySubject.row(i).begin());
            }
        }
        scores.moments += 1.0 / count * crossProduct(scores.bySubject, scores.bySubject);
    }
    return scores;
}

double ownScale(const Fit& fit, int variable) {
    const Vector weights = weightsOf(fit.frame);
    const Splines splines(fit.frame.splines);
    double level = 0;
    for (std::size_t t = 0; t < weights.size(); ++t) {
        level += weights[t] * splines.evaluate(fit.frame.means.row(variable), t / (weights.size() - 1.0));
    }
    const double power = fit.powerOf(variable);
    return fit.frame.scales[variable] * (power == 0 ? std::exp(level) : std::pow(level, 1 / power - 1) / power);
}

} // namespace flingbn
