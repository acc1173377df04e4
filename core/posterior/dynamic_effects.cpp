#include "core/posterior/dynamic_effects.h"

#include "core/model/dynamic_draws.h"
#include "core/model/powers.h"
#include "core/model/splines.h"
#include "core/numeric/distributions.h"
#include "core/numeric/subject_mean.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace flingbn {
namespace {

constexpr int mostResponseSteps = 60;
constexpr int leastResponseSteps = 8;
constexpr int mostWhatIfSteps = 1000;

/// [effect, cause]: the regression of each innovation on those that the draw's same-time arrows lead from.
Matrix sameTimeEffects(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw) {
    const Matrix& q = frame.innovations;
    std::map<int, std::vector<const DynamicArrow*>> entering;
    for (const DynamicArrow& arrow : draw.arrows) {
        if (arrow.sameTime != 0) {
            entering[arrow.edge.to].push_back(&arrow);
        }
    }
    Matrix effects(q.rows(), q.rows());
    for (const auto& [to, arrows] : entering) {
        const auto count = static_cast<int>(arrows.size());
        Matrix among(count, count);
        Vector with(count);
        for (int a = 0; a < count; ++a) {
            with[a] = q(arrows[a]->edge.from, to);
            std::ranges::transform(arrows, among.row(a).begin(),
                                   [&](const DynamicArrow* b) { return q(arrows[a]->edge.from, b->edge.from); });
        }
        const Vector slopes = solveSemidefinite(std::move(among), std::move(with));
        for (int a = 0; a < count; ++a) {
            // The draw's partial correlation departs from the mode's, and takes the slope with it.
            const int from = arrows[a]->edge.from;
            const double atMode = -precision(from, to) / std::sqrt(precision(from, from) * precision(to, to));
            effects(to, from) =
                slopes[a] + (arrows[a]->sameTime - atMode) *
                                std::sqrt(precision(from, from) / precision(to, to) / (1 - atMode * atMode));
        }
    }
    return effects;
}

/// Moves the state of one draw.
class Course {
public:
    Course(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw, int pushed)
        : frame_(frame), draw_(draw), spread_(frame.spreads.size()) {
        // Each variable passes the push on once, in the order in which it is reached, so a cycle cannot feed it.
        const Matrix effects = sameTimeEffects(frame, precision, draw);
        const int p = effects.rows();
        std::vector<int> order;
        std::vector<char> seen(p);
        const std::function<void(int)> visit = [&](int from) {
            seen[from] = 1;
            for (int to = 0; to < p; ++to) {
                if (effects(to, from) != 0 && seen[to] == 0) {
                    visit(to);
                }
            }
            order.push_back(from);
        };
        visit(pushed);
        std::ranges::reverse(order);
        for (const int node : order) {
            spread_[node] = node == pushed ? 1 : dot(effects.row(node), spread_);
        }
    }

    /// The next state if nothing pushes it.
    Vector& advance() {
        Vector next(spread_.size());
        const auto known = std::min<std::size_t>(frame_.lags, states_.size());
        for (std::size_t k = 0; k < frame_.terms.delayed.size(); ++k) {
            const auto [from, to] = frame_.terms.delayed[k];
            for (std::size_t lag = 0; lag < known; ++lag) {
                next[to] += draw_.delayed[k * frame_.lags + lag] * states_[states_.size() - 1 - lag][from];
            }
        }
        return states_.emplace_back(std::move(next));
    }

    /// Raises the pushed variable in the latest state, and with it those that follow within the step.
    void push(double amount) { addScaled(states_.back(), amount, spread_); }

private:
    const DynamicFrame& frame_;
    const DynamicDraw& draw_;
    Vector spread_;
    std::vector<Vector> states_;
};

/// A variable's fitted unit in one of the state.
double stateUnit(const Fit& fit, int variable) {
    return fit.frame.scales[variable] * fit.dynamics->spreads[variable];
}

std::vector<char> descendantsOf(const DynamicDraw& draw, int variables, int source) {
    std::vector<char> reached(variables);
    reached[source] = 1;
    for (bool grown = true; grown;) {
        grown = false;
        for (const DynamicArrow& arrow : draw.arrows) {
            grown = (reached[arrow.edge.from] != 0 && std::exchange(reached[arrow.edge.to], 1) == 0) || grown;
        }
    }
    return reached;
}

struct Samples {
    Vector sizes;
    double explained = 0;
};

EdgeSlope slopeFrom(const Samples& samples, double units, EdgeSlope::Kind kind) {
    const SubjectMean mean = meanOverSubjects(samples.sizes);
    const double half = studentCutOff(0.025, mean.count - 1) * mean.error * std::sqrt(mean.count);
    return {.effect = units * mean.mean,
            .lower = units * (mean.mean - half),
            .upper = units * (mean.mean + half),
            .explained = samples.explained / mean.count,
            .slopeShare = 1,
            .kind = kind};
}

Slopes correlationsOf(const Fit& fit, const std::vector<const DynamicDraw*>& draws, bool between) {
    const std::vector<Edge>& pairs = between ? fit.dynamics->terms.between : fit.dynamics->terms.sameTime;
    Slopes slopes;
    for (std::size_t k = 0; k < pairs.size() && std::ssize(draws) >= leastDraws; ++k) {
        Samples samples;
        for (const DynamicDraw* draw : draws) {
            samples.explained += std::pow(samples.sizes.emplace_back((between ? draw->between : draw->sameTime)[k]), 2);
        }
        EdgeSlope slope = slopeFrom(samples, 1, between ? EdgeSlope::Kind::Between : EdgeSlope::Kind::SameTime);
        slope.lower = std::max(-1.0, slope.lower);
        slope.upper = std::min(1.0, slope.upper);
        slopes.edges[pairs[k]] = slopes.edges[reversed(pairs[k])] = slope;
    }
    return slopes;
}

/// One subject's curve less the mean one, on the fitted scale.
Vector centredCurve(const Fit& fit, const CurveSet& curves, int subject, int variable) {
    const FitFrame& frame = fit.frame;
    const Splines splines(frame.splines);
    Vector centred(curves.values(subject, variable).size());
    std::ranges::transform(curves.values(subject, variable), curves.times(subject, variable), centred.begin(),
                           [&, power = fit.powerOf(variable)](double value, double time) {
                               const double unit = (time - frame.timeStart) / (frame.timeEnd - frame.timeStart);
                               return (atPower(value, power) - splines.evaluate(frame.means.row(variable), unit)) /
                                      frame.scales[variable];
                           });
    return centred;
}

double ownSlope(const Fit& fit, const CurveSet& curves, int subject, Edge edge, double delay) {
    constexpr int leastPairs = 5;
    const double reach = 0.5 * fit.dynamics->step;
    const std::span<const double> causeTimes = curves.times(subject, edge.from);
    const Vector cause = centredCurve(fit, curves, subject, edge.from);
    const Vector effect = centredCurve(fit, curves, subject, edge.to);
    Matrix products(3, 3);
    Vector linear(3);
    for (std::size_t t = 1; t < effect.size(); ++t) {
        const double wanted = curves.times(subject, edge.to)[t] - delay;
        if (const auto at = std::ranges::lower_bound(causeTimes, wanted - reach);
            at != causeTimes.end() && *at < wanted + reach) {
            const std::array<double, 3> row = {cause[at - causeTimes.begin()], effect[t - 1], 1};
            for (int k = 0; k < 3; ++k) {
                addScaled(products.row(k), row[k], row);
            }
            addScaled(linear, effect[t], row);
        }
    }
    return products(2, 2) < leastPairs ? std::nan("") : solveSemidefinite(std::move(products), std::move(linear))[0];
}

} // namespace

Slopes dynamicSlopes(const Fit& fit, std::optional<GraphPart> part) {
    requireDraws(fit);
    const DynamicFrame& frame = *fit.dynamics;
    const std::vector<const DynamicDraw*> draws = dynamicDraws(fit);
    if (part && part != GraphPart::Delayed) {
        return correlationsOf(fit, draws, part == GraphPart::Between);
    }
    const Matrix precision = inverse(frame.innovations);
    std::map<Edge, std::pair<int, Samples>> found; // With the lag.
    for (const DynamicDraw* draw : thinned(draws)) {
        const Matrix quick = sameTimeEffects(frame, precision, *draw);
        for (const DynamicArrow& arrow : draw->arrows) {
            const auto [entry, first] = found.try_emplace(arrow.edge);
            auto& [lag, samples] = entry->second;
            if (first) {
                lag = part ? delayedOnset(frame, draws, arrow.edge) : onsetLag(frame, draws, arrow.edge);
            }
            const std::span<const float> effects = laggedEffects(frame, *draw, arrow.edge);
            if (lag == 0 ? arrow.sameTime != 0 : !effects.empty()) {
                samples.sizes.push_back(lag == 0 ? quick(arrow.edge.to, arrow.edge.from) : effects[lag - 1]);
                samples.explained +=
                    part ? 1 - (1 - arrow.explained) / (1 - arrow.sameTime * arrow.sameTime + 1e-9) : arrow.explained;
            }
        }
    }
    Slopes slopes;
    for (const auto& [edge, entry] : found) {
        if (const auto& [lag, samples] = entry; std::ssize(samples.sizes) >= leastDraws) {
            const double units =
                ownScale(fit, edge.to) * frame.spreads[edge.to] / (ownScale(fit, edge.from) * frame.spreads[edge.from]);
            EdgeSlope& slope = slopes.edges[edge] = slopeFrom(samples, units, EdgeSlope::Kind::InTime);
            slope.local = fit.powerOf(edge.from) != 1 || fit.powerOf(edge.to) != 1;
            slope.delay = lag * frame.step;
        }
    }
    return slopes;
}

Matrix dynamicSubjectSlopes(const Fit& fit, const CurveSet& curves, const Slopes& slopes,
                            const std::vector<Edge>& edges) {
    Matrix table(curves.subjectCount(), static_cast<int>(edges.size()), std::nan(""));
    for (int column = 0; column < table.columns(); ++column) {
        const Edge edge = edges[column];
        const EdgeSlope* const slope = slopes.of(edge);
        const double units = ownScale(fit, edge.to) / ownScale(fit, edge.from);
        for (int i = 0; i < table.rows() && slope != nullptr && slope->kind != EdgeSlope::Kind::Between; ++i) {
            table(i, column) = units * ownSlope(fit, curves, i, edge, slope->delay);
        }
    }
    return table;
}

ImpulseResponse impulseResponse(const Fit& fit, Edge edge) {
    const DynamicFrame& frame = *fit.dynamics;
    std::vector<const DynamicDraw*> draws = dynamicDraws(fit);
    std::erase_if(draws, [=](const DynamicDraw* draw) { return arrowOf(*draw, edge) == nullptr; });
    ImpulseResponse response{.draws = static_cast<int>(draws.size())};
    if (draws.empty()) {
        return response;
    }
    draws = thinned(draws);
    // The data say nothing of what happens after longer than they last.
    const double span = (fit.frame.timeEnd - fit.frame.timeStart) / frame.step;
    Matrix samples(static_cast<int>(draws.size()),
                   1 + static_cast<int>(std::clamp<double>(span, 1, mostResponseSteps)));
    const Matrix precision = inverse(frame.innovations);
    for (int row = 0; row < samples.rows(); ++row) {
        Course course(frame, precision, *draws[row], edge.from);
        for (int t = 0; t < samples.columns(); ++t) {
            const Vector& state = course.advance();
            course.push(t == 0 ? 1 / stateUnit(fit, edge.from) : 0);
            samples(row, t) = state[edge.to] * stateUnit(fit, edge.to);
        }
    }
    Band& band = response.effect = bandOf(samples);
    const double faint = 0.03 * std::abs(std::ranges::max(band.mean, {}, [](double value) { return std::abs(value); }));
    std::size_t count = band.mean.size();
    while (count > leastResponseSteps + 1 && std::abs(band.mean[count - 2]) < faint) {
        --count;
    }
    for (Vector* line : {&band.mean, &band.lower, &band.upper}) {
        line->resize(count);
    }
    for (std::size_t t = 0; t < count; ++t) {
        response.times.push_back(t * frame.step);
    }
    return response;
}

WhatIf dynamicWhatIf(const Fit& fit, const Intervention& intervention) {
    requireDraws(fit);
    const DynamicFrame& frame = *fit.dynamics;
    const std::vector<const DynamicDraw*> draws = thinned(dynamicDraws(fit), mostDraws / 2);
    const auto stepOf = [&](double time) {
        return std::lround((std::clamp(time, fit.frame.timeStart, fit.frame.timeEnd) - fit.frame.timeStart) /
                           frame.step);
    };
    const long last = stepOf(fit.frame.timeEnd);
    const long stride = 1 + last / mostWhatIfSteps;
    const int p = fit.variableCount();
    const auto count = static_cast<int>(draws.size());
    std::vector<Matrix> samples(p, Matrix(count, static_cast<int>(last / stride) + 1));
    Vector reachedShares(p);
    const Matrix precision = inverse(frame.innovations);
    for (int row = 0; row < count; ++row) {
        const std::vector<char> reached = descendantsOf(*draws[row], p, intervention.variable);
        Course course(frame, precision, *draws[row], intervention.variable);
        for (long t = stepOf(intervention.start); t <= last; ++t) {
            const Vector& state = course.advance();
            if (t <= stepOf(intervention.end)) {
                course.push(intervention.amount / stateUnit(fit, intervention.variable) - state[intervention.variable]);
            }
            for (int j = 0; j < p && t % stride == 0; ++j) {
                samples[j](row, static_cast<int>(t / stride)) = reached[j] * state[j] * stateUnit(fit, j);
            }
        }
        std::ranges::transform(reachedShares, reached, reachedShares.begin(), std::plus());
    }
    WhatIf result{.applied = bandOf(samples[intervention.variable])};
    for (long t = 0; t <= last; t += stride) {
        result.times.push_back(fit.frame.timeStart + t * frame.step);
    }
    for (int j = 0; j < p; ++j) {
        if (j != intervention.variable && reachedShares[j] > 0) {
            result.responses.push_back({j, reachedShares[j] / count, bandOf(samples[j])});
        }
    }
    std::ranges::stable_sort(result.responses, std::greater(), &Response::descendantProbability);
    return result;
}

} // namespace flingbn
