#include "core/posterior/edges.h"

#include "core/base/text.h"
#include "core/model/checked.h"
#include "core/model/dynamic_draws.h"
#include "core/model/edge_pool.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <functional>

namespace flingbn {
namespace {

std::vector<Grid<float>> asLinks(std::vector<Grid<float>> grids) {
    for (Grid<float>& grid : grids) {
        for (int row = 0; row < grid.rows(); ++row) {
            grid(row, 0) = grid(row, 1) = grid(row, 0) + grid(row, 1);
        }
    }
    return grids;
}

/// Consecutive stretches of a lone chain, which stand in for separate chains in estimating its error.
std::vector<Grid<float>> batchesOf(const Fit& fit, const std::vector<Edge>& pairs) {
    const Chain& chain = *std::ranges::find_if(fit.chains, [&](const Chain& c) { return fit.keptIterations(c) > 0; });
    const int kept = fit.keptIterations(chain);
    const int count = std::min(10, kept);
    std::vector<Grid<float>> batches;
    batches.reserve(count);
    for (int b = 0; b < count; ++b) {
        const int first = fit.settings.warmup();
        batches.push_back(pairFrequencies(chain, pairs, first + b * kept / count, first + (b + 1) * kept / count));
    }
    return batches;
}

/// A loop is one link. `links` are those of each chain past warm-up, or of a lone chain's batches.
void takeOutLoops(std::vector<Grid<float>>& links, const Fit& fit, const std::vector<Edge>& pairs) {
    const Fit loops = partOf(fit, GraphPart::Loops);
    std::vector<Grid<float>> both;
    for (const Chain& chain : loops.chains) {
        if (fit.keptIterations(chain) > 0) {
            both.push_back(pairFrequencies(chain, pairs, fit.settings.warmup(), static_cast<int>(chain.trace.size())));
        }
    }
    both = asLinks(both.size() > 1 ? std::move(both) : batchesOf(loops, pairs));
    for (std::size_t unit = 0; unit < links.size(); ++unit) {
        std::ranges::transform(links[unit].values(), both[unit].values(), links[unit].values().begin(), std::minus());
    }
}

/// Before the checks have run, only prior knowledge spares a direction from being shrunk.
std::vector<LinkCheck> assumedAmong(const Fit& fit, const std::vector<Edge>& pairs) {
    const EdgeRules rules(fit.settings.knowledge, namesOf(fit.variables), fit.settings.priors.maxParents);
    std::vector<LinkCheck> links;
    for (const Edge pair : pairs) {
        if (isAssumed(rules, pair)) {
            links.push_back({.edge = pair, .trust = 1});
        }
    }
    return links;
}

} // namespace

std::vector<double> EdgeSummary::ofEachChain(Edge edge) const {
    std::vector<double> values(byChain.size());
    if (const auto found = std::ranges::lower_bound(pairs, unordered(edge));
        found != pairs.end() && *found == unordered(edge)) {
        const auto row = static_cast<int>(found - pairs.begin());
        std::ranges::transform(byChain, values.begin(),
                               [&](const Grid<float>& chain) { return chain(row, edge == *found ? 0 : 1); });
    }
    return values;
}

EdgeSummary summariseEdges(const Fit& fit, Reading reading) {
    requireDraws(fit);
    ChainFrequencies chains = chainFrequencies(fit, fit.chains);
    EdgeSummary summary{.pairs = std::move(chains.pairs)};
    const auto asRead = [&](std::vector<Grid<float>> grids) {
        if (reading == Reading::Checked && fit.settings.checkDirections && !fit.dynamics) {
            const std::vector<LinkCheck> links = fit.checks ? fit.checks->links : assumedAmong(fit, summary.pairs);
            std::ranges::for_each(grids, [&](Grid<float>& grid) { checkPairs(grid, summary.pairs, links); });
        }
        return grids;
    };
    const auto square = [&](const Grid<double>& byPair) {
        return squareOf(byPair, summary.pairs, fit.variableCount());
    };
    std::vector<double>& weights = chains.weights;
    summary.byChain = asRead(std::move(chains.grids));
    summary.probability = square(pool(summary.byChain, weights).mean);
    const std::vector<Grid<float>> units = weights.size() > 1 ? summary.byChain : asRead(batchesOf(fit, summary.pairs));
    weights.resize(units.size(), weights.front());
    summary.error = square(pool(units, weights).error);
    std::vector<Grid<float>> links = asLinks(units);
    if (fit.dynamics) {
        summary.loop = loopProbabilities(fit);
        takeOutLoops(links, fit, summary.pairs);
    }
    summary.linkError = square(pool(links, weights).error);
    Grid<double> agreement(static_cast<int>(summary.pairs.size()), 2);
    for (std::size_t cell = 0; cell < agreement.values().size(); ++cell) {
        const auto finds = [=](const Grid<float>& grid) { return grid.values()[cell] >= 0.5F; };
        agreement.values()[cell] = 1.0 * std::ranges::count_if(summary.byChain, finds) / summary.byChain.size();
    }
    summary.agreement = square(agreement);
    return summary;
}

EdgeSummary summariseEdges(const Fit& fit, GraphPart part) {
    Fit own = partOf(fit, part);
    for (std::size_t c = 0; c < own.chains.size() && part == GraphPart::Delayed; ++c) {
        constexpr auto loops = static_cast<int>(GraphPart::Loops);
        own.chains[c].partSpells[loops] = fit.chains[c].partSpells[loops];
    }
    return summariseEdges(own);
}

ThresholdedGraph applyThreshold(const Grid<double>& probability, double threshold, const Grid<double>& loop) {
    const int p = probability.rows();
    const auto passes = [=](double value) { return value > 0 && value >= threshold - 1e-9; };
    ThresholdedGraph graph;
    double expectedFalse = 0;
    for (int from = 0; from < p; ++from) {
        for (int to = 0; to < p; ++to) {
            const double forward = probability(from, to);
            const double backward = probability(to, from);
            if (from != to && passes(forward)) {
                graph.arrows.push_back({from, to});
                expectedFalse += 1 - forward;
            } else if (from < to && !passes(backward) &&
                       passes(forward + backward - (loop.empty() ? 0 : loop(from, to)))) {
                graph.undirected.push_back({from, to});
            }
        }
    }
    if (!graph.arrows.empty()) {
        graph.density = graph.arrows.size() / (p * (p - 1.0));
        graph.expectedFalseRate = expectedFalse / graph.arrows.size();
    }
    return graph;
}

double thresholdForFalseRate(const Grid<double>& probability, double rate) {
    std::vector<double> sorted(probability.values().begin(), probability.values().end());
    std::ranges::sort(sorted, std::greater());
    double threshold = 1;
    double expectedFalse = 0;
    for (std::size_t i = 0; i < sorted.size() && sorted[i] > 0; ++i) {
        expectedFalse += 1 - sorted[i];
        const bool lastOfTies = i + 1 == sorted.size() || sorted[i + 1] < sorted[i];
        if (lastOfTies && expectedFalse <= rate * (i + 1) + 1e-12) {
            threshold = sorted[i];
        }
    }
    return threshold;
}

} // namespace flingbn
