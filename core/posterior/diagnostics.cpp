#include "core/posterior/diagnostics.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/model/drift.h"
#include "core/model/edge_pool.h"
#include "core/posterior/convergence.h"
#include "core/posterior/draws.h"
#include "core/posterior/edges.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr double poorRHat = 1.1;

constexpr double sure = 0.9 - 1e-6; // Frequencies have single precision.

std::vector<QuantityDiagnostics> monitoredQuantities(const Fit& fit) {
    int length = 0;
    for (const Chain& chain : fit.chains) {
        length = std::max(length, fit.keptIterations(chain));
    }
    std::vector<const Chain*> longest;
    for (const Chain& chain : fit.chains) {
        if (fit.keptIterations(chain) == length) {
            longest.push_back(&chain);
        }
    }
    std::vector<QuantityDiagnostics> quantities;
    for (const auto& [key, label, member] : tracedQuantities) {
        Grid<double> draws(static_cast<int>(longest.size()), length);
        for (int c = 0; c < draws.rows(); ++c) {
            std::ranges::transform(std::span(longest[c]->trace).last(length), draws.row(c).begin(), member);
        }
        quantities.push_back({key, label, convergenceOf(draws)});
    }
    return quantities;
}

std::optional<double> correlationOverPairs(const Grid<double>& a, const Grid<double>& b, int variableCount) {
    // The pairs that are not listed are zero, so they only need counting.
    const double count = variableCount * (variableCount - 1.0);
    const auto covariance = [&](const Grid<double>& x, const Grid<double>& y) {
        const auto sum = [](const Grid<double>& g) {
            return std::accumulate(g.values().begin(), g.values().end(), 0.0);
        };
        return std::inner_product(x.values().begin(), x.values().end(), y.values().begin(), 0.0) -
               sum(x) * sum(y) / count;
    };
    const double spread = covariance(a, a) * covariance(b, b);
    return spread > 1e-12 ? std::optional(std::min(1.0, covariance(a, b) / std::sqrt(spread))) : std::nullopt;
}

void compareHalves(const EdgeSummary& edges, Diagnostics& result) {
    if (edges.byChain.size() < 2) {
        return;
    }
    std::vector<Grid<float>> halves[2];
    for (std::size_t c = 0; c < edges.byChain.size(); ++c) {
        halves[c % 2].push_back(edges.byChain[c]);
    }
    result.firstHalf = pool(halves[0], std::vector<double>(halves[0].size(), 1)).mean;
    result.secondHalf = pool(halves[1], std::vector<double>(halves[1].size(), 1)).mean;
    result.halfCorrelation = correlationOverPairs(result.firstHalf, result.secondHalf, edges.variableCount());
}

int countDisputed(const EdgeSummary& edges) {
    int disputed = 0;
    for (std::size_t cell = 0; cell < 2 * edges.pairs.size(); ++cell) {
        const auto own = [=](const Grid<float>& chain) { return chain.values()[cell]; };
        const auto [lowest, highest] = std::ranges::minmax_element(edges.byChain, {}, own);
        disputed += own(*highest) >= sure && own(*lowest) <= 1 - sure ? 1 : 0;
    }
    return disputed;
}

std::optional<std::string> capWarning(const Fit& fit) {
    const int cap = fit.settings.priors.maxParents;
    const std::vector<const Draw*> draws = allDraws(fit);
    std::vector<int> atCap(fit.variableCount());
    for (const Draw* draw : draws) {
        std::vector<int> parents(fit.variableCount());
        for (const Edge& edge : draw->edges) {
            atCap[edge.to] += ++parents[edge.to] == cap ? 1 : 0;
        }
    }
    std::string names;
    for (int j = 0; j < fit.variableCount(); ++j) {
        if (20 * atCap[j] > std::ssize(draws) && cap < fit.variableCount() - 1) {
            names += (names.empty() ? "" : ", ") + fit.variables[j].name;
        }
    }
    if (names.empty()) {
        return std::nullopt;
    }
    return "The limit of " + countText(cap, "direct cause") + " was reached by " + names +
           ", so some causes may be missing. Raise the limit in the priors.";
}

void judge(const Fit& fit, const EdgeSummary& edges, Diagnostics& result) {
    const int chains = static_cast<int>(edges.byChain.size());
    // A chain cut short has little weight in the errors, so it is no witness.
    const auto finished = std::ranges::count_if(
        fit.chains, [&](const Chain& chain) { return std::ssize(chain.trace) == fit.settings.iterations; });
    const auto say = [&](Verdict verdict, const char* key, const char* headline, const std::string& explanation) {
        result.verdict = verdict;
        result.verdictKey = key;
        result.headline = headline;
        result.explanation = explanation;
    };
    const std::string error =
        "The largest Monte Carlo error of a probability is " + fixedText(result.largestError, 2) + ".";
    const std::string dispute = "There " + std::string(result.disputedEdges == 1 ? "is " : "are ") +
                                countText(result.disputedEdges, "edge") +
                                " that one chain is sure of and another rules out. ";
    if (finished < leastChains) {
        say(Verdict::TooFewChains, "too_few_chains",
            "There are too few chains to tell whether this result would repeat.",
            "It rests on " + countText(finished, "finished chain") +
                ". A chain can be certain of edges that another would not " + "find. Run at least " +
                std::to_string(chainsPerRound) + " before you report it.");
    } else if (shortfall(fit, chainFrequencies(fit, fit.chains)) > 1) {
        say(Verdict::Unsettled, "unsettled", "The chains disagree, and another seed would give other probabilities.",
            (result.disputedEdges > 0 ? dispute : "") + error + " Add chains before you report these probabilities" +
                (fit.termination == Termination::BudgetSpent ? "; the budget of chains was spent." : "."));
    } else if (result.disputedEdges > 0) {
        say(Verdict::DifferentNetworks, "different_networks",
            "The chains found different networks, and these probabilities average over them.",
            dispute +
                "For those, read a probability as the share of well-fitting networks that have the edge. There are " +
                "enough chains for another seed to give much the same average. " + error);
    } else {
        say(Verdict::Agree, "agree", "The chains agree.",
            "All " + std::to_string(chains) + " chains found the same network, apart from edges that they themselves " +
                "are unsure of. " + error);
    }
}

Diagnostics verdictOf(const Fit& fit, const EdgeSummary& edges) {
    Diagnostics result{.largestError = std::ranges::max(edges.error.values()), .disputedEdges = countDisputed(edges)};
    judge(fit, edges, result);
    return result;
}

} // namespace

Diagnostics judgeChains(const Fit& fit) {
    return verdictOf(fit, summariseEdges(fit, Reading::ModelAlone));
}

Diagnostics diagnose(const Fit& fit) {
    const EdgeSummary edges = summariseEdges(fit, Reading::ModelAlone);
    Diagnostics result = verdictOf(fit, edges);
    result.quantities = monitoredQuantities(fit);
    for (const QuantityDiagnostics& quantity : result.quantities) {
        if (result.verdict == Verdict::Agree && quantity.convergence.rHat.value_or(1) > poorRHat) {
            result.poorRHat = true;
            result.headline = "The chains agree on the network, but not on every quantity that is traced.";
            result.explanation += " R-hat is poor for the " + lowerCase(quantity.label) + ".";
        }
    }
    compareHalves(edges, result);
    if (const std::optional<std::string> warning = driftWarning(fit)) {
        result.drifting = true;
        result.warnings.push_back(*warning);
    }
    if (const std::optional<std::string> warning = fit.dynamics ? std::nullopt : capWarning(fit)) {
        result.warnings.push_back(*warning);
    }
    return result;
}

} // namespace flingbn
