#include "core/opinions/second_opinions.h"

#include "core/data/roles.h"
#include "core/opinions/graphical_lasso.h"
#include "core/opinions/lingam.h"
#include "core/opinions/pc.h"
#include "core/opinions/regression.h"
#include "core/pilot/model_data.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

/// Fisher's test given three others needs this many.
constexpr int leastForPc = 7;
constexpr int mostPenalties = 30;
constexpr double penaltyRatio = 0.88;

/// K rows for each variable: its scores on its own principal axes, with unit variance.
Matrix principalScores(const ModelData& data) {
    const int components = data.frame.basisFunctions;
    const int subjects = data.curves.subjectCount;
    Matrix all(components * data.curves.variableCount(), subjects);
    for (int j = 0; j < data.curves.variableCount(); ++j) {
        Matrix own(components, subjects);
        for (int k = 0; k < components; ++k) {
            const std::span<const double> row(data.scores[j][k], subjects);
            const double mean = std::reduce(row.begin(), row.end()) / subjects;
            std::ranges::transform(row, own.row(k).begin(), [=](double score) { return score - mean; });
        }
        const Eigensystem axes = eigensystem(own * transposed(own) / subjects);
        own = axes.vectors * own;
        for (int k = 0; k < components; ++k) {
            const double variance = std::max(axes.values[k], 1e-12 * axes.values[0] + 1e-300);
            addScaled(all.row(j * components + k), 1 / std::sqrt(variance), own.row(k));
        }
    }
    return all;
}

/// Two variables are linked if any of their scores are. Links of scores that have no direction count only if none has.
std::vector<Edge> betweenVariables(const std::vector<Edge>& edges, int components) {
    std::set<Edge> directed;
    std::set<Edge> open;
    for (const auto [from, to] : edges) {
        if (from / components != to / components) {
            (std::ranges::binary_search(edges, Edge{to, from}) ? open : directed)
                .insert({from / components, to / components});
        }
    }
    std::erase_if(open, [&](Edge edge) { return directed.contains(edge) || directed.contains({edge.to, edge.from}); });
    directed.merge(open);
    return {directed.begin(), directed.end()};
}

SecondOpinion byLingam(const Matrix& scores, int components, const Task& task) {
    if (scores.columns() <= scores.rows()) {
        return {.method = OtherMethod::FpcaLingam, .subjectsNeeded = scores.rows() + 1};
    }
    return {OtherMethod::FpcaLingam, betweenVariables(lingamEdges(scores, task), components)};
}

SecondOpinion byPc(const Matrix& correlations, int subjects, int components, const Task& task) {
    SecondOpinion best{.method = OtherMethod::FpcaPc, .subjectsNeeded = subjects < leastForPc ? leastForPc : 0};
    double bestScore = -HUGE_VAL;
    for (const double level : {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.05}) {
        if (!best.applies()) {
            break;
        }
        const std::vector<Edge> edges = pcEdges(correlations, subjects, level, task);
        if (const double score = patternScore(correlations, subjects, edges); score > bestScore) {
            bestScore = score;
            best.edges = betweenVariables(edges, components);
            best.tuning = level;
        }
    }
    return best;
}

/// The Bayesian information criterion of regressing each variable on its neighbours, as a log likelihood. The lasso's
/// own likelihood is shrunk, and would judge a graph by its penalty as much as by its links.
double neighbourhoodScore(const Matrix& correlations, int subjects, int components, const std::vector<Edge>& edges) {
    std::vector<std::vector<int>> regressors(correlations.rows() / components);
    for (const auto [from, to] : edges) {
        for (int k = 0; k < components; ++k) {
            regressors[to].push_back(from * components + k);
        }
    }
    double score = 0;
    for (int row = 0; row < correlations.rows(); ++row) {
        std::vector<int>& own = regressors[row / components];
        const auto count = static_cast<double>(own.size());
        // With hardly more subjects than regressors, most of the fit is chance.
        if (const double freeShare = 1 - (count + 2) / subjects; freeShare > 0) {
            score -= 0.5 * subjects * std::log(residualShare(correlations, row, own) / freeShare);
        }
        score -= 0.5 * std::log(subjects) * count;
        own.push_back(row);
    }
    return score;
}

/// The penalty falls until that criterion has got worse three times with no gain between.
SecondOpinion byLasso(const Matrix& correlations, int subjects, int components, const Task& task) {
    if (subjects < 2 * components + 2) {
        return {.method = OtherMethod::Fglasso, .subjectsNeeded = 2 * components + 2};
    }
    GraphicalLasso lasso(correlations, components);
    double penalty = lasso.emptyingPenalty();
    SecondOpinion best{.method = OtherMethod::Fglasso, .tuning = penalty};
    double bestScore = neighbourhoodScore(correlations, subjects, components, {});
    double lastScore = bestScore;
    for (int step = 0, worse = 0; step < mostPenalties && worse < 3; ++step) {
        lasso.solve(penalty *= penaltyRatio, task);
        std::vector<Edge> edges = lasso.edges();
        const double score = neighbourhoodScore(correlations, subjects, components, edges);
        worse = score > lastScore ? 0 : worse + (score < lastScore ? 1 : 0);
        lastScore = score;
        if (score > bestScore) {
            bestScore = score;
            best = {OtherMethod::Fglasso, std::move(edges), penalty};
        }
    }
    return best;
}

} // namespace

std::vector<SecondOpinion> secondOpinions(const Fit& fit, const CurveSet& curves, const Task& task) {
    task.report(0, "Finding the principal components");
    const Matrix scores = principalScores(prepareModelData(curves, resolved(fit.settings, fit.frame), {task.stop}));
    const int components = scores.rows() / curveCount(curves.variables());
    Matrix correlations = scores * transposed(scores) / scores.columns();
    for (int i = 0; i < correlations.rows(); ++i) {
        correlations(i, i) = 1; // Also for a component without variance.
    }
    const auto begin = [&](OtherMethod method) {
        const int index = static_cast<int>(method);
        task.report(0.1 + 0.3 * index, "Second opinion: " + std::string(otherMethodNames[index]));
    };
    std::vector<SecondOpinion> opinions;
    begin(OtherMethod::FpcaLingam);
    opinions.push_back(byLingam(scores, components, task));
    begin(OtherMethod::FpcaPc);
    opinions.push_back(byPc(correlations, scores.columns(), components, task));
    begin(OtherMethod::Fglasso);
    opinions.push_back(byLasso(correlations, scores.columns(), components, task));
    return opinions;
}

} // namespace flingbn
