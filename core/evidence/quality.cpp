#include "core/evidence/quality.h"

#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/dynamics/courses.h"
#include "core/evidence/independence.h"
#include "core/model/acyclic_graph.h"
#include "core/pilot/model_data.h"
#include "core/prepare/skewness.h"

#include <algorithm>
#include <utility>

namespace flingbn {
namespace {

/// A row for each subject, with the variables' scores side by side.
Matrix scoresOf(const ModelData& data, const std::vector<int>& variables) {
    const int components = data.frame.basisFunctions;
    Matrix scores(data.curves.subjectCount, components * static_cast<int>(variables.size()));
    for (int column = 0; column < scores.columns(); ++column) {
        for (int i = 0; i < scores.rows(); ++i) {
            scores(i, column) = data.scores[variables[column / components]][column % components][i];
        }
    }
    return scores;
}

/// Each subject's prediction by a regression fitted to all the others. A fit to everyone would flatter a variable with
/// many causes. The slight ridge keeps causes that copy each other apart.
Matrix predictedWithoutEach(const Matrix& scores, const Matrix& causes) {
    const LeastSquares regression(causes, 1e-3);
    const Vector leverages = regression.leverages();
    Matrix predicted = scores - regression.residuals(scores);
    for (int i = 0; i < scores.rows(); ++i) {
        for (int k = 0; k < scores.columns(); ++k) {
            predicted(i, k) = (predicted(i, k) - leverages[i] * scores(i, k)) / (1 - leverages[i]);
        }
    }
    return predicted;
}

Matrix sharedMeansOf(const CurveSet& curves) {
    if (!curves.sharesOneGrid()) {
        return {};
    }
    Matrix means(curves.variableCount(), static_cast<int>(curves.times(0, 0).size()));
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (int i = 0; i < curves.subjectCount(); ++i) {
            addScaled(means.row(j), 1.0 / curves.subjectCount(), curves.values(i, j));
        }
    }
    return means;
}

void compareWithCurves(const FitQuality& quality, int variable, VariableQuality& own) {
    const CurveSet& curves = quality.curves;
    const double scale = quality.frame.scales[variable];
    Vector misfits(curves.subjectCount());
    double total = 1e-300;
    double left = 0;
    double missed = 0;
    double count = 0;
    Matrix functions;
    for (int i = 0, grid = -1; i < curves.subjectCount(); ++i) {
        const std::span<const double> times = curves.times(i, variable);
        if (times.empty()) {
            continue;
        }
        if (std::exchange(grid, curves.gridNumber(i, variable)) != curves.gridNumber(i, variable)) {
            functions = quality.functionsAt(times);
        }
        Vector below = quality.meanAt(variable, times);
        addScaled(below, -1, curves.values(i, variable));
        const auto squaresLeftBy = [&](std::span<const double> scores) {
            Vector rest = below;
            addScaled(rest, scale, functions * scores);
            return dot(rest, rest);
        };
        total += dot(below, below);
        left += squaresLeftBy(own.scores.row(i));
        misfits[i] = squaresLeftBy(own.predicted.row(i));
        missed += misfits[i];
        misfits[i] /= functions.rows();
        count += functions.rows();
        own.worstFirst.push_back(i);
    }
    std::ranges::stable_sort(own.worstFirst, std::greater(), [&](int i) { return misfits[i]; });
    own.held = std::max(0.0, 1 - left / total);
    own.explained = std::max(0.0, 1 - missed / total);
    own.noiseVariance = left / count / (scale * scale);
}

ResidualCheck checkOfResiduals(const Fit& fit, const ModelData& data, int variable, const std::vector<int>& causes) {
    if (fit.checks && std::ranges::count(fit.checks->dependent, variable) > 0) {
        return ResidualCheck::Failed;
    }
    if (causes.empty()) {
        return ResidualCheck::NoCauses;
    }
    const auto testable = [&](int cause) {
        const int regressors = data.frame.basisFunctions * (static_cast<int>(causes.size()) + fit.frame.hiddenCauses);
        return std::ssize(wellMeasured(data.centred, {cause, variable})) >= regressors + leastFreedom;
    };
    return fit.checks && !fit.dynamics && std::ranges::all_of(causes, testable) ? ResidualCheck::Passed
                                                                                : ResidualCheck::Untested;
}

} // namespace

FitQuality assessFit(const Fit& fit, const Grid<double>& probability, const CurveSet& curves, const Task& task) {
    const ModelData data = prepareModelData(curves, resolved(fit.settings, fit.frame), task);
    FitQuality quality{measuredPart(curves), data.frame, data.basis * data.curves.modes};
    takePowers(quality.curves, data.frame.powers);
    quality.sharedMeans = sharedMeansOf(quality.curves);

    Grid<float> rounded(probability.rows(), probability.columns());
    std::ranges::copy(probability.values(), rounded.values().begin());
    const EdgeRules rules(fit.settings.knowledge, namesOf(fit.variables), fit.settings.priors.maxParents);
    const AcyclicGraph graph = consensusGraph(rounded, rules);
    const int measured = quality.curves.variableCount();
    if (fit.dynamics && fit.trials() == nullptr) {
        quality.variables = dynamics::fittedCourses(data, curves, resolvedSettings(fit), task);
        for (int to = 0; to < measured; ++to) {
            for (int from = 0; from < probability.rows(); ++from) {
                quality.variables[to].causes.insert(quality.variables[to].causes.end(),
                                                    probability(from, to) >= 0.5 ? 1 : 0, from);
            }
        }
        return quality;
    }
    for (int j = 0; j < measured; ++j) {
        task.check();
        VariableQuality own{.causes = graph.parents()[j], .scores = scoresOf(data, {j})};
        std::erase_if(own.causes, [=](int cause) { return cause >= measured; });
        own.predicted = predictedWithoutEach(own.scores, scoresOf(data, own.causes));
        Matrix errors = own.scores;
        errors -= own.predicted;
        own.spread = crossProduct(errors, errors) / errors.rows();
        own.residuals = checkOfResiduals(fit, data, j, own.causes);
        compareWithCurves(quality, j, own);
        quality.variables.push_back(std::move(own));
    }
    return quality;
}

} // namespace flingbn
