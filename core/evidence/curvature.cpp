#include "core/evidence/curvature.h"

#include "core/dynamics/constants.h"
#include "core/evidence/independence.h"
#include "core/evidence/student_regression.h"
#include "core/model/free/determinant_scores.h"
#include "core/model/splines.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The scores of a variable's curves folded at their mean, and rounded off at the fold. Beside the curves themselves
/// this spans thresholds, saturation on one side and U shapes, and unlike a square it gives outliers no more leverage.
Rows foldedScores(const ModelData& data, int variable) {
    const int subjects = data.curves.subjectCount;
    const Vector& weights = data.frame.timeWeights;
    const int times = static_cast<int>(weights.size());
    const Matrix coefficients = data.basis * data.curves.modes;
    const Splines splines(coefficients.columns());
    Matrix functions(coefficients.rows(), times);
    Matrix weighted = functions;
    for (int k = 0; k < functions.rows(); ++k) {
        for (int t = 0; t < times; ++t) {
            functions(k, t) = splines.evaluate(coefficients.row(k), t / (times - 1.0));
            weighted(k, t) = weights[t] * functions(k, t);
        }
    }
    const Rows& scores = data.scores[variable];
    const double rounding = 0.25 * kernels().dot(scores, scores) / subjects;
    Rows curves(times, subjects);
    kernels().combine(curves, Store::Replace, transposed(coefficientsOf(functions)), scores);
    for (int t = 0; t < times; ++t) {
        std::for_each_n(curves[t], subjects, [=](double& value) { value = std::sqrt(value * value + rounding); });
    }
    Rows folded(scores.count(), subjects);
    kernels().combine(folded, Store::Replace, coefficientsOf(weighted), curves);
    return folded;
}

struct Fits {
    double straight = 0;
    double bent = 0;

    double best() const { return std::max(straight, bent); }
    double gain() const { return best() - straight; }
};

Fits fitsOf(const ModelData& data, Edge edge, const std::vector<int>& causesOfFrom,
            const std::vector<int>& causesOfTo) {
    const int subjects = data.curves.subjectCount;
    const auto evidence = [&](int variable, const std::vector<int>& others, std::vector<const Rows*> causes) {
        for (const int other : others) {
            causes.push_back(&data.scores[other]);
        }
        const Vector densities = studentLogDensities(data.scores[variable], causes, subjects);
        return std::reduce(densities.begin(), densities.end()) -
               familyPrice(subjects, data.frame.basisFunctions, static_cast<int>(causes.size()));
    };
    const Rows* cause = &data.scores[edge.from];
    const Rows folded = foldedScores(data, edge.from);
    const double own = evidence(edge.from, causesOfFrom, {});
    return {own + evidence(edge.to, causesOfTo, {cause}), own + evidence(edge.to, causesOfTo, {cause, &folded})};
}

} // namespace

std::optional<double> curvedDirection(const ModelData& data, Edge edge, const std::vector<int>& causesOfFrom,
                                      const std::vector<int>& causesOfTo) {
    const auto blocks = std::max(std::ssize(causesOfFrom), std::ssize(causesOfTo)) + 3;
    if (data.curves.subjectCount < data.frame.basisFunctions * blocks + leastFreedom) {
        return std::nullopt;
    }
    const Fits forward = fitsOf(data, edge, causesOfFrom, causesOfTo);
    // NOLINTNEXTLINE(readability-suspicious-call-argument): the ends change places.
    const Fits backward = fitsOf(data, {edge.to, edge.from}, causesOfTo, causesOfFrom);
    const double ratio = forward.best() - backward.best();
    const Fits& winner = ratio > 0 ? forward : backward;
    const Fits& loser = ratio > 0 ? backward : forward;
    return winner.gain() > loser.gain() + 0.5 * dynamics::clearZ * dynamics::clearZ ? std::optional(ratio)
                                                                                    : std::nullopt;
}

} // namespace flingbn
