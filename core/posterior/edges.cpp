#include "core/posterior/edges.h"

#include "core/data/text.h"
#include "core/model/checked.h"
#include "core/model/edge_pool.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <functional>

namespace flingbn {
namespace {

std::vector<Grid<float>> asLinks(std::vector<Grid<float>> grids) {
    for (Grid<float>& grid : grids) {
        for (int a = 0; a < grid.rows(); ++a) {
            for (int b = 0; b < a; ++b) {
                grid(a, b) = grid(b, a) = grid(a, b) + grid(b, a);
            }
        }
    }
    return grids;
}

/// Consecutive stretches of a lone chain, which stand in for separate chains in estimating its error.
std::vector<Grid<float>> batchesOf(const Fit& fit) {
    const Chain& chain = *std::ranges::find_if(fit.chains, [&](const Chain& c) { return fit.keptIterations(c) > 0; });
    const int kept = fit.keptIterations(chain);
    const int count = std::min(10, kept);
    std::vector<Grid<float>> batches;
    batches.reserve(count);
    for (int b = 0; b < count; ++b) {
        const int first = fit.settings.warmup();
        batches.push_back(
            edgeFrequencies(chain, fit.variableCount(), first + b * kept / count, first + (b + 1) * kept / count));
    }
    return batches;
}

std::vector<Grid<float>> allChecked(const Fit& fit, std::vector<Grid<float>> grids) {
    if (fit.checks) {
        std::ranges::for_each(grids, [&](Grid<float>& grid) { grid = checked(grid, fit.checks->links); });
        return grids;
    }
    const EdgeRules rules(fit.settings.knowledge, namesOf(fit.variables), fit.settings.priors.maxParents);
    std::ranges::for_each(grids, [&](Grid<float>& grid) { grid = checked(grid, withAssumed({}, rules, grid)); });
    return grids;
}

} // namespace

EdgeSummary summariseEdges(const Fit& fit, Reading reading) {
    requireDraws(fit);
    const int p = fit.variableCount();
    const auto asRead = [&](std::vector<Grid<float>> grids) {
        return reading == Reading::Checked && fit.settings.checkDirections ? allChecked(fit, std::move(grids)) : grids;
    };
    auto [grids, weights] = chainFrequencies(fit);
    EdgeSummary summary{.byChain = asRead(std::move(grids))};
    summary.probability = pool(summary.byChain, weights).mean;
    const std::vector<Grid<float>> units = weights.size() > 1 ? summary.byChain : asRead(batchesOf(fit));
    weights.resize(units.size(), weights.front());
    summary.error = pool(units, weights).error;
    summary.linkError = pool(asLinks(units), weights).error;
    summary.agreement = Grid<double>(p, p);
    for (std::size_t cell = 0; cell < summary.agreement.values().size(); ++cell) {
        const auto finds = [=](const Grid<float>& grid) { return grid.values()[cell] >= 0.5F; };
        summary.agreement.values()[cell] = 1.0 * std::ranges::count_if(summary.byChain, finds) / summary.byChain.size();
    }
    return summary;
}

ThresholdedGraph applyThreshold(const Grid<double>& probability, double threshold) {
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
            } else if (from < to && !passes(backward) && passes(forward + backward)) {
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
