#include "core/posterior/effects.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/model/cycle.h"
#include "core/model/splines.h"
#include "core/numeric/dense.h"
#include "core/posterior/draws.h"
#include "core/posterior/dynamic_effects.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

// Surfaces and responses do not change when a draw's basis is rotated, so the draws need no aligning.
namespace flingbn {
namespace {

/// Over all the draws of one surface, which bounds its memory.
constexpr std::size_t mostSurfaceValues = 12'000'000;

Matrix squareOf(const Vector& values, int side) {
    Matrix square(side, side);
    std::ranges::copy(values, square.values().begin());
    return square;
}

void requireFittedTimes(const FitFrame& frame, const Intervention& raise) {
    if (!(std::max(raise.start, frame.timeStart) < std::min(raise.end, frame.timeEnd))) {
        throw Error("The interval must cover some of the fitted times, " + significantText(frame.timeStart, 4) +
                    " to " + significantText(frame.timeEnd, 4) + ".");
    }
}

/// Each spline's weighted average over time of its product with the raise, on the fitted scale.
Vector splineLoadings(const Fit& fit, const Intervention& raise) {
    const FitFrame& frame = fit.frame;
    const Vector weights = weightsOf(frame);
    const double step = 1 / (weights.size() - 1.0);
    const double start = std::max(0.0, (raise.start - frame.timeStart) / (frame.timeEnd - frame.timeStart));
    const double end = std::min(1.0, (raise.end - frame.timeStart) / (frame.timeEnd - frame.timeStart));
    const Splines splines(frame.splines);
    Vector loadings(frame.splines);
    for (std::size_t t = 0; t < weights.size(); ++t) {
        const double low = std::max(0.0, (t - 0.5) * step);
        const double high = std::min(1.0, (t + 0.5) * step);
        const double covered = std::max(0.0, std::min(high, end) - std::max(low, start)) / (high - low);
        const Splines::Local local = splines.at(t * step);
        addScaled(std::span(loadings).subspan(local.first, Splines::order),
                  covered * weights[t] * raise.amount / frame.scales[raise.variable], local.values);
    }
    return loadings;
}

/// The change in each variable's scores; empty for those that do not descend from `source`.
std::vector<Vector> propagate(const Draw& draw, int variableCount, int source, const Vector& change) {
    std::vector<std::vector<int>> leaving(variableCount);
    std::vector<std::vector<int>> children(variableCount);
    for (int e = 0; e < std::ssize(draw.edges); ++e) {
        leaving[draw.edges[e].from].push_back(e);
        children[draw.edges[e].from].push_back(draw.edges[e].to);
    }
    std::vector<Vector> changes(variableCount);
    changes[source] = change;
    for (const int from : parentsFirst(children)) {
        for (const int e : changes[from].empty() ? std::span<const int>() : leaving[from]) {
            Vector& passed = changes[draw.edges[e].to];
            passed.resize(change.size());
            addScaled(passed, 1, blockOf(draw, e) * changes[from]);
        }
    }
    return changes;
}

} // namespace

EffectSurface effectSurface(const Fit& fit, Edge edge, int points, Reading reading) {
    std::vector<std::pair<const Draw*, int>> having;
    for (const Draw* draw : effectDraws(fit, reading)) {
        if (const auto found = std::ranges::find(draw->edges, edge); found != draw->edges.end()) {
            having.emplace_back(draw, static_cast<int>(found - draw->edges.begin()));
        }
    }
    EffectSurface surface{.times = fittedTimes(fit, points), .draws = static_cast<int>(having.size())};
    if (having.empty()) {
        return surface;
    }
    having = thinned(having, std::clamp<std::size_t>(mostSurfaceValues / points / points, 1, mostDraws));
    Matrix samples(static_cast<int>(having.size()), points * points);
    for (int row = 0; row < samples.rows(); ++row) {
        const auto [draw, index] = having[row];
        addScaled(samples.row(row), fit.frame.scales[edge.to] / fit.frame.scales[edge.from],
                  sandwich(transposed(basisValues(*draw, points)), blockOf(*draw, index)).values());
    }
    const Band band = bandOf(samples);
    surface.mean = squareOf(band.mean, points);
    surface.lower = squareOf(band.lower, points);
    surface.upper = squareOf(band.upper, points);
    return surface;
}

WhatIf whatIf(const Fit& fit, const Intervention& intervention, int points, Reading reading) {
    requireFittedTimes(fit.frame, intervention);
    if (fit.dynamics) {
        return dynamicWhatIf(fit, intervention);
    }
    const std::vector<const Draw*> draws = thinned(effectDraws(fit, reading));
    const int count = static_cast<int>(draws.size());
    const Vector loadings = splineLoadings(fit, intervention);
    std::map<int, std::pair<int, Matrix>> reached;
    for (int row = 0; row < count; ++row) {
        const Draw& draw = *draws[row];
        Vector change(draw.basis.rows());
        for (int k = 0; k < draw.basis.rows(); ++k) {
            change[k] = std::inner_product(loadings.begin(), loadings.end(), draw.basis.row(k).begin(), 0.0);
        }
        const Matrix functions = transposed(basisValues(draw, points));
        const std::vector<Vector> changes = propagate(draw, fit.variableCount(), intervention.variable, change);
        for (int j = 0; j < fit.variableCount(); ++j) {
            if (!changes[j].empty()) {
                auto& [times, samples] = reached[j];
                if (times++ == 0) {
                    samples = Matrix(count, points);
                }
                addScaled(samples.row(row), fit.frame.scales[j], functions * changes[j]);
            }
        }
    }
    WhatIf result{fittedTimes(fit, points), bandOf(reached[intervention.variable].second)};
    reached.erase(intervention.variable);
    for (const auto& [variable, entry] : reached) {
        result.responses.push_back({variable, 1.0 * entry.first / count, bandOf(entry.second)});
    }
    std::ranges::stable_sort(result.responses, std::greater(), &Response::descendantProbability);
    return result;
}

} // namespace flingbn
