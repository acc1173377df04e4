#pragma once

#include "core/numeric/subject_mean.h"
#include "core/opinions/lingam.h"
#include "core/pilot/centring.h"
#include "core/prepare/skewness.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

// The usual methods for effects in time. Only the times that have every variable are used, and a lag counts those.
namespace flingbn::test {

inline void keepCompleteTimes(CurveSet& curves, int subject) {
    std::map<double, Vector> byTime;
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (std::size_t t = 0; t < curves.times(subject, j).size(); ++t) {
            byTime[curves.times(subject, j)[t]].push_back(curves.values(subject, j)[t]);
        }
    }
    std::erase_if(byTime, [&](const auto& visit) { return std::ssize(visit.second) < curves.variableCount(); });
    for (int j = 0; j < curves.variableCount(); ++j) {
        Vector times;
        Vector values;
        for (const auto& [time, visit] : byTime) {
            times.push_back(time);
            values.push_back(visit[j]);
        }
        curves.setCurve(subject, j, times, values);
    }
}

/// For each subject, a row for each time: the variables' values, and then their earlier ones lag by lag.
struct Histories {
    int variables = 0;
    int lags = 0;
    std::vector<Matrix> subjects;
    Matrix products;

    /// Transformed and centred as a fit's curves are.
    explicit Histories(CurveSet curves) : variables(curves.variableCount()) {
        takePowers(curves, choosePowers(curves));
        const std::vector<Centre> centres = centre(curves, {});
        lags = std::clamp(static_cast<int>(curves.observationCount() / variables / curves.subjectCount() / 4), 1, 4);
        products = Matrix(variables * (lags + 1), variables * (lags + 1));
        for (int i = 0; i < curves.subjectCount(); ++i) {
            keepCompleteTimes(curves, i);
            Matrix rows(std::max(0, static_cast<int>(curves.values(i, 0).size()) - lags), products.rows());
            for (int t = 0; t < rows.rows(); ++t) {
                for (int column = 0; column < rows.columns(); ++column) {
                    const int j = column % variables;
                    rows(t, column) = curves.values(i, j)[t + lags - column / variables] / centres[j].spread;
                }
                for (int column = 0; column < rows.columns(); ++column) {
                    addScaled(products.row(column), rows(t, column), rows.row(t));
                }
            }
            subjects.push_back(std::move(rows));
        }
    }

    /// The weights that give the residual of a variable's regression on the past of some variables.
    Vector filter(int variable, const std::vector<int>& known) const {
        std::vector<int> columns = {variable};
        for (int k = 0; k < lags * std::ssize(known); ++k) {
            columns.push_back(known[k / lags] + variables * (1 + k % lags));
        }
        Matrix own(static_cast<int>(columns.size()), static_cast<int>(columns.size()));
        for (int a = 0; a < own.rows(); ++a) {
            std::ranges::transform(columns, own.row(a).begin(), [&](int b) { return products(columns[a], b); });
        }
        own = inverse(own);
        Vector weights(products.rows());
        for (int a = 0; a < own.rows(); ++a) {
            weights[columns[a]] = own(0, a) / own(0, 0);
        }
        return weights;
    }

    /// Each subject's log ratio of the residual sums of squares, without the cause's past and with it.
    Vector gains(Edge edge, std::vector<int> known) const {
        const Vector without = filter(edge.to, known);
        known.push_back(edge.from);
        const Vector with = filter(edge.to, known);
        Vector own;
        for (const Matrix& rows : subjects) {
            const Vector before = rows * without;
            const Vector after = rows * with;
            own.push_back(std::log(dot(before, before) / dot(after, after)));
        }
        return own;
    }
};

constexpr double baselineZ = 2.5;

/// The pairs whose net Granger gain is clear among the subjects.
inline std::set<Edge> pairwiseGranger(const Histories& histories) {
    std::set<Edge> edges;
    for (int a = 0; a < histories.variables; ++a) {
        for (int b = 0; b < a; ++b) {
            Vector net = histories.gains({a, b}, {b});
            addScaled(net, -1, histories.gains({b, a}, {a}));
            if (const double z = meanOverSubjects(net).z(); std::abs(z) >= baselineZ) {
                edges.insert(z > 0 ? Edge{a, b} : Edge{b, a});
            }
        }
    }
    return edges;
}

/// Hyvärinen et al. (2010): ICA-LiNGAM on a vector autoregression's residuals, and the lagged effects whose gains are
/// clear among the subjects.
inline std::set<Edge> varLingam(const Histories& histories) {
    std::vector<int> all(histories.variables);
    std::iota(all.begin(), all.end(), 0);
    std::set<Edge> edges;
    Matrix residuals;
    for (const int to : all) {
        const Vector filter = histories.filter(to, all);
        Vector own;
        for (const Matrix& rows : histories.subjects) {
            std::ranges::copy(rows * filter, std::back_inserter(own));
        }
        residuals = to == 0 ? Matrix(histories.variables, static_cast<int>(own.size())) : residuals;
        addScaled(residuals.row(to), std::sqrt(own.size() / dot(own, own)), own);
        for (const int from : all) {
            std::vector<int> others = all;
            std::erase(others, from);
            if (from != to && meanOverSubjects(histories.gains({from, to}, others)).z() >= baselineZ) {
                edges.insert({from, to});
            }
        }
    }
    std::ranges::copy(lingamEdges(residuals), std::inserter(edges, edges.end()));
    return edges;
}

} // namespace flingbn::test
