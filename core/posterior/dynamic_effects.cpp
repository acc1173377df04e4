#include "core/posterior/dynamic_effects.h"

#include "core/data/powers.h"
#include "core/data/roles.h"
#include "core/model/couplings.h"
#include "core/model/dynamic_draws.h"
#include "core/model/splines.h"
#include "core/numeric/subject_mean.h"
#include "core/posterior/course.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

constexpr int mostResponseSteps = 60;
constexpr int leastResponseSteps = 8;
constexpr int mostWhatIfSteps = 1000;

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
    const double half = mean.halfWidth() * std::sqrt(mean.count);
    return {.effect = units * mean.mean,
            .lower = units * (mean.mean - half),
            .upper = units * (mean.mean + half),
            .explained = samples.explained / mean.count,
            .slopeShare = 1,
            .kind = kind,
            .standardised = mean.mean};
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

int stepsOf(const Fit& fit, int most) {
    return static_cast<int>(
        std::clamp<double>((fit.frame.timeEnd - fit.frame.timeStart) / fit.dynamics->step, 1, most));
}

/// The term of an edge whose mean is the largest, among those that `wanted` takes.
template <typename Wanted>
std::size_t largestTerm(const Fit& fit, const std::vector<const DynamicDraw*>& draws, Edge edge, const Wanted& wanted) {
    std::pair<double, std::size_t> best = {-1, 0};
    for (std::size_t k = 0; k < fit.dynamics->terms.roles.size(); ++k) {
        if (const RoleTerm& term = fit.dynamics->terms.roles[k]; term.edge == edge && wanted(term)) {
            double sum = 0;
            std::ranges::for_each(draws, [&](const DynamicDraw* draw) { sum += draw->roles[k]; });
            best = std::max(best, {std::abs(sum), k});
        }
    }
    return best.second;
}

/// `draws` are those that have the arrow.
EdgeSlope roleSlope(const Fit& fit, const std::vector<const DynamicDraw*>& draws, Edge edge) {
    const DynamicFrame& frame = *fit.dynamics;
    const std::size_t k =
        largestTerm(fit, draws, edge, [](const RoleTerm& term) { return term.kind != RoleTerm::Kind::Usual; });
    const RoleTerm& term = frame.terms.roles[k];
    const Variable& effect = fit.variables[edge.to];
    const bool trait = term.kind == RoleTerm::Kind::Shift || term.kind == RoleTerm::Kind::Push;
    Samples samples;
    for (const DynamicDraw* draw : draws) {
        samples.explained += arrowOf(*draw, edge)->explained;
        samples.sizes.push_back(trait ? 0 : draw->roles[k]);
        Course course(frame, {}, *draw, trait ? edge.from : fit.variableCount(), term.index);
        for (int t = 0, steps = trait ? stepsOf(fit, mostResponseSteps) + 1 : 0; t < steps; ++t) {
            course.advance(1);
            samples.sizes.back() += course.valueOf(edge.to) / steps;
        }
    }
    using enum EdgeSlope::Kind;
    const EdgeSlope::Kind kind = isCurve(effect)                      ? (trait ? Trait : InTime)
                                 : effect.kind == VariableKind::Event ? Hazard
                                 : effect.levels.empty()              ? Endpoint
                                                                      : Odds;
    EdgeSlope slope = slopeFrom(
        samples, isCurve(effect) ? ownScale(fit, edge.to) * frame.spreads[edge.to] : 1 / stateUnit(fit, edge.from),
        kind);
    slope.local = isCurve(effect) && fit.powerOf(edge.to) != 1;
    slope.causePower = fit.powerOf(edge.from);
    slope.delay = kind == InTime ? term.index * frame.step : 0;
    slope.level = kind == InTime ? 1 : std::max(1, term.index);
    return slope;
}

/// The chance of being free of an event, less what it is on the mean curves, from the changes in its log hazard.
void toSurvival(std::span<double> changes, std::span<const double> hazards, long stride) {
    double plain = 0;
    double changed = 0;
    for (long t = 0; t < std::ssize(changes); ++t) {
        const double ratio = std::exp(std::exchange(changes[t], std::exp(-changed) - std::exp(-plain)));
        for (long step = t * stride; step < std::min<long>((t + 1) * stride, std::ssize(hazards)); ++step) {
            plain += hazards[step];
            changed += hazards[step] * ratio;
        }
    }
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
    Vector predictors;
    Vector responses;
    for (std::size_t t = 1; t < effect.size(); ++t) {
        const double wanted = curves.times(subject, edge.to)[t] - delay;
        if (const auto at = std::ranges::lower_bound(causeTimes, wanted - reach);
            at != causeTimes.end() && *at < wanted + reach) {
            predictors.insert(predictors.end(), {cause[at - causeTimes.begin()], effect[t - 1], 1});
            responses.push_back(effect[t]);
        }
    }
    return std::ssize(responses) < leastPairs ? std::nan("")
                                              : LeastSquares(rowsOf(predictors, 3)).slopes(columnOf(responses))(0, 0);
}

} // namespace

Slopes dynamicSlopes(const Fit& fit, std::optional<GraphPart> part) {
    requireDraws(fit);
    const DynamicFrame& frame = *fit.dynamics;
    const std::vector<const DynamicDraw*> draws = dynamicDraws(fit);
    if (frame.trials) {
        Slopes slopes = couplingSlopes(
            *frame.trials, [&](const Coupling& coupling) { return ownCorrelations(*frame.trials, coupling); });
        for (int k = 0; fit.pooled && k < fit.pooled->couplings.rows(); ++k) {
            EdgeSlope& slope = slopes.edges[frame.trials->couplings[k].edge];
            slope.effect = slope.standardised = fit.pooled->couplings(k, 0);
            slope.lower = fit.pooled->couplings(k, 1);
            slope.upper = fit.pooled->couplings(k, 2);
            slope.explained = slope.effect * slope.effect;
        }
        return slopes;
    }
    if (part && part != GraphPart::Delayed) {
        return correlationsOf(fit, draws, part == GraphPart::Between);
    }
    const Matrix precision = inverse(frame.innovations);
    std::map<Edge, std::pair<int, Samples>> found; // With the lag.
    for (const DynamicDraw* draw : thinned(draws)) {
        const Matrix quick = sameTimeEffects(frame, precision, *draw);
        for (const DynamicArrow& arrow : draw->arrows) {
            if (std::max(arrow.edge.from, arrow.edge.to) >= precision.rows()) {
                continue;
            }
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
            if (const Bend* const bend = lag > 0 ? bendOf(frame, edge) : nullptr) {
                slope.slopeShare = 1 - bend->share;
                slope.bend = std::accumulate(bend->coefficients.begin(), bend->coefficients.end(), 0.0) > 0 ? 1 : -1;
            }
        }
    }
    for (const RoleTerm& term : frame.terms.roles) {
        if (!slopes.edges.contains(term.edge)) {
            if (const auto having = thinned(drawsWith(draws, term.edge)); std::ssize(having) >= leastDraws) {
                slopes.edges[term.edge] = roleSlope(fit, having, term.edge);
            }
        }
    }
    const Vector deviations = stateDeviations(fit);
    for (auto& [edge, slope] : slopes.edges) {
        slope.standardised *= deviations[edge.from] / deviations[edge.to];
    }
    return slopes;
}

Slopes couplingSlopes(const TrialFrame& frame, const std::function<Vector(const Coupling&)>& ownValues) {
    Slopes slopes;
    for (const Coupling& coupling : frame.couplings) {
        const SubjectMean mean = meanOverPersons(ownValues(coupling), frame.persons);
        const double half = mean.halfWidth();
        slopes.edges[coupling.edge] = {.effect = mean.mean,
                                       .lower = mean.mean - half,
                                       .upper = mean.mean + half,
                                       .explained = mean.mean * mean.mean,
                                       .slopeShare = 1,
                                       .kind = EdgeSlope::Kind::Coupling,
                                       .delay = coupling.delay,
                                       .standardised = mean.mean};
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
        const Coupling* const coupling = fit.trials() != nullptr ? couplingOf(*fit.trials(), edge) : nullptr;
        const Vector correlations = coupling != nullptr ? ownCorrelations(*fit.trials(), *coupling) : Vector();
        const bool curved = isCurve(fit.variables[edge.from]) && isCurve(fit.variables[edge.to]);
        for (int i = 0; i < table.rows() && slope != nullptr && curved && slope->kind != EdgeSlope::Kind::Between;
             ++i) {
            table(i, column) =
                coupling != nullptr ? correlations[i] : units * ownSlope(fit, curves, i, edge, slope->delay);
        }
    }
    return table;
}

ImpulseResponse impulseResponse(const Fit& fit, Edge edge) {
    const DynamicFrame& frame = *fit.dynamics;
    std::vector<const DynamicDraw*> draws = drawsWith(dynamicDraws(fit), edge);
    ImpulseResponse response{.draws = static_cast<int>(draws.size())};
    if (draws.empty()) {
        return response;
    }
    draws = thinned(draws);
    // The data say nothing of what happens after longer than they last.
    Matrix samples(static_cast<int>(draws.size()), 1 + stepsOf(fit, mostResponseSteps));
    const Matrix precision = inverse(frame.innovations);
    const VariableKind cause = fit.variables[edge.from].kind;
    response.level = cause == VariableKind::Fixed ? roleSlope(fit, draws, edge).level : 1;
    for (int row = 0; row < samples.rows(); ++row) {
        Course course(frame, precision, *draws[row], edge.from, response.level);
        for (int t = 0; t < samples.columns(); ++t) {
            course.advance(cause == VariableKind::Fixed || t == 0 ? 1 : 0);
            course.push(t == 0 ? 1 / stateUnit(fit, edge.from) : 0);
            samples(row, t) = course.valueOf(edge.to) * stateUnit(fit, edge.to);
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
    const int changed = intervention.variable;
    const Variable& variable = fit.variables[changed];
    if (frame.trials || isOutcome(variable)) {
        throw Error(frame.trials
                        ? "A network from trials says which signal leads, but not what a change in one would do."
                        : "Nothing follows from an outcome. Change one of its causes.");
    }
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
        Course course(frame, precision, *draws[row], changed, intervention.level);
        const bool trait = variable.kind == VariableKind::Fixed;
        const long first = trait ? 0 : stepOf(intervention.start);
        for (long t = first; t <= last; ++t) {
            const Vector& state = course.advance(trait || t == first ? intervention.amount : 0);
            if (isCurve(variable) && t <= stepOf(intervention.end)) {
                course.push(intervention.amount / stateUnit(fit, changed) - state[changed]);
            }
            for (int j = 0; j < p && t % stride == 0; ++j) {
                samples[j](row, static_cast<int>(t / stride)) =
                    reached[j] == 0 ? 0 : course.valueOf(j) * stateUnit(fit, j);
            }
        }
        for (int j = 0, outcome = 0; j < p; outcome += isOutcome(fit.variables[j++]) ? 1 : 0) {
            if (fit.variables[j].kind == VariableKind::Event && outcome < frame.hazards.rows()) {
                toSurvival(samples[j].row(row), frame.hazards.row(outcome), stride);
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
