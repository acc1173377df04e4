#include "core/dynamics/approximation.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/dynamics/bends.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/orientation.h"
#include "core/dynamics/role_networks.h"
#include "core/dynamics/shared_cause.h"
#include "core/model/checked.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn::dynamics {
namespace {

double correlationIn(const Matrix& covariance, Edge pair) {
    return covariance(pair.from, pair.to) / std::sqrt(covariance(pair.from, pair.from) * covariance(pair.to, pair.to));
}

/// For each term, the share of its information that is left when the other cross effects are unknown too.
Vector tolerances(const Widened& gains, const std::vector<Edge>& edges, int lags) {
    std::vector<int> crossing;
    for (int index = 0; index < lags * std::ssize(edges); ++index) {
        crossing.insert(crossing.end(), edges[index / lags].from != edges[index / lags].to ? 1 : 0, index);
    }
    const Matrix precision = inverse(selected(gains.covariance, crossing));
    Vector inflations(edges.size());
    for (int k = 0; k < precision.rows(); ++k) {
        inflations[crossing[k] / lags] += precision(k, k) * gains.covariance(crossing[k], crossing[k]) / lags;
    }
    std::ranges::for_each(inflations, [](double& value) { value = 1 / std::max(1.0, value); });
    return inflations;
}

// A gain is what a term adds to all the others. Misfit is bounded by what it would add alone, which is more. It matters
// only as far as it exceeds the sampling error, which holds the differences between subjects already.
std::vector<Term> delayedTerms(const FullModel& model, const Widened& gains, const EdgeRules& rules) {
    const int lags = model.mode.parameters.lags();
    const Vector tolerance = tolerances(gains, model.terms.delayed, lags);
    std::vector<Term> terms;
    for (const Edge edge : model.terms.delayed) {
        const Term::Rule rule = edge.from == edge.to ? Term::Rule::Flat : ruleOf(rules, edge);
        const double shared = correlationIn(model.mode.parameters.innovations, edge);
        const auto k = static_cast<int>(terms.size());
        const double misfit = spikeGain * tolerance[k];
        const double error = lags * gains.covariance(k * lags, k * lags);
        terms.push_back(
            {edge, rule, std::max(leastSurprise * misfit, misfit - error) + 2 * leakShare * shared * shared});
    }
    return terms;
}

// Two causes of one effect have a partial correlation that their plain one lacks, so that part is no link. So have
// variables whose covariance is nearly singular.
Network correlationNetwork(const Estimate& found, const Matrix& covariance, const std::vector<Edge>& pairs,
                           const EdgeRules* rules, const Priors& priors) {
    Widened estimate = widenedCorrelations(found);
    std::vector<Term> terms;
    Vector induced;
    for (std::size_t k = 0; k < pairs.size(); ++k) {
        const double shared = correlationIn(covariance, pairs[k]);
        const double both = std::clamp(estimate.mean[k], std::min(0.0, shared), std::max(0.0, shared));
        induced.push_back(std::exchange(estimate.mean[k], both) - both);
        const bool allowed =
            rules == nullptr || rules->allows(pairs[k].from, pairs[k].to) || rules->allows(pairs[k].to, pairs[k].from);
        terms.push_back(
            {pairs[k], allowed ? Term::Rule::Free : Term::Rule::Absent, spikeGain + leakShare * shared * shared});
    }
    Network network = networkOf(estimate, std::move(terms), 1, covariance.rows() * (covariance.rows() - 1) / 2, priors);
    network.offsets = std::move(induced);
    return network;
}

Network bendNetwork(const FullModel& model, const Bends& bends, const EdgeRules& rules, const Priors& priors) {
    const Parameters& parameters = model.mode.parameters;
    std::vector<Term> terms;
    for (const Edge edge : bends.edges) {
        const double shared = correlationIn(parameters.innovations, edge);
        terms.push_back({edge, rules.allows(edge.from, edge.to) ? Term::Rule::Free : Term::Rule::Absent,
                         spikeGain + 2 * leakShare * shared * shared});
    }
    const int lags = parameters.lags();
    const Widened gains =
        inGains(widened(bends.estimate, static_cast<int>(terms.size()), lags, visitCount(model.panel)), lags);
    return networkOf(gains, std::move(terms), lags, parameters.variables() * parameters.variables(), priors);
}

std::vector<Bend> describeBends(const Approximation& approximation) {
    const int lags = approximation.frame.lags;
    const auto partOf = [=](const Vector& all, std::ptrdiff_t term) {
        return std::span(all).subspan(term * lags, lags);
    };
    const std::vector<Edge>& delayed = approximation.frame.terms.delayed;
    std::vector<Bend> bends;
    for (const Term& term : approximation.bent.model.terms) {
        const auto bent = partOf(approximation.bent.model.mean, std::ssize(bends));
        const auto straight =
            partOf(approximation.delayed.model.mean, std::ranges::find(delayed, term.edge) - delayed.begin());
        const auto own = partOf(approximation.bends.mean, std::ssize(bends));
        bends.push_back(
            {term.edge, dot(bent, bent) / (dot(bent, bent) + dot(straight, straight)), {own.begin(), own.end()}});
    }
    return bends;
}

NoiseRegression noiseRegression(const Widened& gains, const SpikeSlabModel& delayed, const Mode& mode) {
    const int p = mode.parameters.variables();
    const int size = delayed.precision.rows();
    const Matrix cross = block(gains.covariance, size, 0, p, size);
    NoiseRegression noise{.mean = mode.parameters.noise, .slopes = cross * delayed.precision};
    for (int j = 0; j < p; ++j) {
        const double left = gains.covariance(size + j, size + j) - dot(noise.slopes.row(j), cross.row(j));
        noise.spreads.push_back(std::sqrt(std::max(0.0, left)));
        noise.stateVariances.push_back(mode.likelihood.stationary(j, j));
    }
    return noise;
}

std::vector<Orientation> orientationsOf(const FullModel& model, const Estimates& estimates, const EdgeRules& rules,
                                        const Task& task) {
    task.report(0, "Ordering the same-time links");
    const Vector lead = leadZ(model, estimates.delayed, task);
    const Vector shape = shapeZ(model, task);
    const Widened links = widenedCorrelations(estimates.sameTime);
    std::vector<Orientation> orientations(lead.size());
    task.forEach(static_cast<int>(orientations.size()), [&](int k) {
        const Edge pair = model.terms.sameTime[k];
        const bool allowed = rules.allows(pair.from, pair.to);
        const auto chanceAt = [&](double odds) {
            return allowed == rules.allows(pair.to, pair.from) ? odds / (1 + odds) : allowed ? 1 : 0;
        };
        const bool clear = std::abs(links.mean[k]) > clearZ * std::sqrt(links.covariance(k, k));
        const double byShape = oddsOfDirection(shape[k], shapeMisleads);
        orientations[k] = {.shared = clear ? chanceOfSharedCause(model, pair, {task.stop}) : 0,
                           .forwardIfShared = chanceAt(byShape),
                           .forwardIfOrdered = chanceAt(byShape * oddsOfDirection(lead[k], leadMisleads))};
    });
    return orientations;
}

std::vector<FitNotice> noticesOf(const FullModel& model) {
    std::vector<FitNotice> notices;
    if (!model.mode.reached) {
        notices.push_back(
            {"The model did not settle, so even a sure link may be false. That happens where some variables "
             "are measured far less often than others. Try fewer variables that are measured about equally often."});
    }
    if (model.screened) {
        const auto effects = std::ssize(model.terms.delayed) - model.panel.variables;
        notices.push_back({"With " + countText(model.panel.variables, "variable") + ", only the strongest " +
                           countText(effects, "delayed effect") + " and " +
                           countText(std::ssize(model.terms.sameTime), "same-time link") +
                           " of a first fit were weighed. The others have a probability of 0."});
    }
    return notices;
}

std::vector<Edge> demandedBy(const EdgeRules& rules, int variables) {
    std::vector<Edge> edges;
    for (int to = 0; to < variables; ++to) {
        for (const int from : rules.requiredParents(to)) {
            edges.insert(edges.end(), from < variables ? 1 : 0, {from, to});
        }
    }
    return edges;
}

} // namespace

Widened inGains(Widened estimate, int width) {
    const auto turnRows = [&](Matrix& rows) {
        for (int k = 0; k < std::ssize(estimate.toGain); ++k) {
            const Matrix own = block(rows, k * width, 0, width, rows.columns());
            std::ranges::copy((estimate.toGain[k] * own).values(), rows.row(k * width).begin());
        }
    };
    Matrix mean = columnOf(estimate.mean);
    turnRows(mean);
    std::ranges::copy(mean.values(), estimate.mean.begin());
    turnRows(estimate.covariance);
    estimate.covariance = transposed(estimate.covariance);
    turnRows(estimate.covariance);
    return estimate;
}

Network networkOf(const Widened& gains, std::vector<Term> terms, int width, int possible, const Priors& priors) {
    const int size = width * static_cast<int>(terms.size());
    Network network{{.width = width,
                     .mean = {gains.mean.begin(), gains.mean.begin() + size},
                     .precision = size == 0 ? Matrix() : inverse(block(gains.covariance, 0, 0, size, size)),
                     .present = priors.edgePresent,
                     .absent = priors.edgeAbsent * std::sqrt(possible),
                     .unlisted = possible - static_cast<int>(terms.size())}};
    network.model.terms = std::move(terms);
    for (const double slab : slabGains) {
        network.model.slabs.push_back(priors.effectScale * slab);
    }
    for (const Matrix& toGain : gains.toGain) {
        network.fromGain.push_back(inverse(crossProduct(toGain, toGain)) * transposed(toGain));
    }
    return network;
}

Term::Rule ruleOf(const EdgeRules& rules, Edge edge) {
    return rules.demands(edge.from, edge.to)  ? Term::Rule::Present
           : rules.allows(edge.from, edge.to) ? Term::Rule::Free
                                              : Term::Rule::Absent;
}

Approximation approximate(const ModelData& data, const CurveSet& curves, const FitSettings& settings, const Task& task,
                          const DynamicFrame* like) {
    Lattice lattice = latticeFor(data.centred);
    if (like != nullptr && lattice.count > 1) {
        const double span = data.centred.timeRange().second - lattice.start;
        lattice = {lattice.start, like->step, static_cast<int>(std::min(1e9, std::round(span / like->step))) + 1,
                   like->thinning};
    }
    if (lattice.count < 2) {
        throw Error("Effects in time need subjects who were measured more than once. Choose the basis engine" +
                    flagHint("--engine basis") + ".");
    }
    const int p = data.centred.variableCount();
    const EdgeRules rules(settings.knowledge, namesOf(curves.variables()), settings.priors.maxParents);
    lattice = coveringInputs(lattice, curves);
    const Design design(curves, lattice);
    Readings readings(data, !design.sharedInputs().empty(), settings.contrast.hasGroups(), task);
    const FullModel model = fitFullModel(readings, design, lattice, settings.lags,
                                         like != nullptr ? like->terms.delayed : demandedBy(rules, p), task);
    const int lags = model.mode.parameters.lags();
    task.report(0, "Working out the uncertainty");
    Estimates estimates = estimatesAt(model.mode, model.panel, model.terms, task);
    const double visits = visitCount(model.panel);

    const Widened delayed = widened(estimates.delayed, static_cast<int>(model.terms.delayed.size()), lags, visits);
    const Widened delayedGains = inGains(delayed, lags);
    const Parameters& parameters = model.mode.parameters;
    Bends bends = findBends(model, readings.data(), like != nullptr ? like->bends : std::vector<Bend>(), task);
    Approximation result{
        .frame = {lags, lattice.step, lattice.thinning, model.shapes, model.panel.spreads,
                  model.mode.parameters.innovations, model.terms},
        .delayed = networkOf(delayedGains, delayedTerms(model, delayedGains, rules), lags, p * p, settings.priors),
        .sameTime = correlationNetwork(estimates.sameTime, parameters.innovations, model.terms.sameTime, &rules,
                                       settings.priors),
        .between =
            correlationNetwork(estimates.between, parameters.levels, model.terms.between, nullptr, settings.priors),
        .bent = bendNetwork(model, bends, rules, settings.priors),
        .orientations = orientationsOf(model, estimates, rules, task),
        .warnings = noticesOf(model)};
    result.noise = noiseRegression(delayedGains, result.delayed.model, model.mode);
    for (int j = 0; j < p; ++j) {
        result.frame.spreads[j] *= readings.data().frame.scales[j] / data.frame.scales[j];
    }
    addRoles(result, model, design, estimates.roles, curves, settings, task);
    result.estimates = std::move(estimates);
    result.bends = std::move(bends.estimate);
    result.frame.bends = describeBends(result);
    return result;
}

} // namespace flingbn::dynamics
