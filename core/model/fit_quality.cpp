#include "core/model/fit_quality.h"

#include "core/model/splines.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int linePoints = 81;
constexpr double normalLimit = 1.96;

double valueAt(std::span<const double> coefficients, const FitFrame& frame, double time) {
    return Splines(frame.splines).evaluate(coefficients, (time - frame.timeStart) / (frame.timeEnd - frame.timeStart));
}

} // namespace

Matrix FitQuality::functionsAt(std::span<const double> times) const {
    Matrix values(static_cast<int>(times.size()), basis.rows());
    for (int t = 0; t < values.rows(); ++t) {
        for (int k = 0; k < basis.rows(); ++k) {
            values(t, k) = valueAt(basis.row(k), frame, times[t]);
        }
    }
    return values;
}

Vector FitQuality::meanAt(int variable, std::span<const double> times) const {
    if (!sharedMeans.empty()) {
        return {sharedMeans.row(variable).begin(), sharedMeans.row(variable).end()};
    }
    Vector means(times.size());
    std::ranges::transform(times, means.begin(),
                           [&](double time) { return valueAt(frame.means.row(variable), frame, time); });
    return means;
}

PredictedCurve FitQuality::curveOf(int variable, int subject) const {
    const VariableQuality& own = variables[variable];
    if (inTime()) {
        return own.courses[subject];
    }
    const std::span<const double> times = curves.times(subject, variable);
    const std::span<const double> values = curves.values(subject, variable);
    PredictedCurve curve{{times.begin(), times.end()}, {values.begin(), values.end()}, {times.begin(), times.end()}};
    // Beyond a subject's own visits the lines would rest on nothing.
    if (sharedMeans.empty() && times.size() > 1) {
        curve.times.resize(linePoints);
        for (int t = 0; t < linePoints; ++t) {
            curve.times[t] = std::lerp(times.front(), times.back(), t / (linePoints - 1.0));
        }
    }
    const Matrix functions = functionsAt(curve.times);
    const double scale = frame.scales[variable];
    curve.smoothed = curve.predicted = meanAt(variable, curve.times);
    addScaled(curve.smoothed, scale, functions * own.scores.row(subject));
    addScaled(curve.predicted, scale, functions * own.predicted.row(subject));
    for (int t = 0; t < functions.rows(); ++t) {
        const double variance = dot(functions.row(t), own.spread * functions.row(t)) + own.noiseVariance;
        curve.lower.push_back(curve.predicted[t] - normalLimit * scale * std::sqrt(variance));
        curve.upper.push_back(curve.predicted[t] + normalLimit * scale * std::sqrt(variance));
    }
    return curve;
}

} // namespace flingbn
