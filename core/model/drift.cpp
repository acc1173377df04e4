#include "core/model/drift.h"

#include "core/base/number_text.h"
#include "core/model/edge_pool.h"
#include "core/numeric/dense.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr double leastStandardErrors = 4;
constexpr double leastChange = 0.05;

double meanOf(std::span<const TracePoint> trace, float TracePoint::* member) {
    const auto add = [member](double sum, const TracePoint& point) { return sum + point.*member; };
    return std::accumulate(trace.begin(), trace.end(), 0.0, add) / static_cast<double>(trace.size());
}

/// The chains are independent, so the spread of their own changes gives the error of the mean change.
bool drifts(const std::vector<const Chain*>& chains, int half, float TracePoint::* member) {
    double sum = 0;
    double squares = 0;
    for (const Chain* chain : chains) {
        const auto kept = std::span(chain->trace).last(2 * static_cast<std::size_t>(half));
        const double change = meanOf(kept.last(half), member) - meanOf(kept.first(half), member);
        sum += change;
        squares += change * change;
    }
    const auto count = static_cast<double>(chains.size());
    const double variance = std::max(0.0, squares - sum * sum / count) / (count - 1);
    return std::abs(sum) / count > leastStandardErrors * std::sqrt(variance / count);
}

struct Change {
    double largest = 0; ///< In any pooled edge probability.
    double share = 0;   ///< The squared changes beyond chance, over the squared probabilities (or 1, if that is more).
};

Change changeOf(const Fit& fit, const std::vector<const Chain*>& chains, int half) {
    const int end = fit.settings.iterations;
    const auto count = static_cast<double>(chains.size());
    const std::vector<Edge> pairs = linkedPairs(fit, fit.chains);
    if (pairs.empty()) {
        return {};
    }
    Grid<double> change(static_cast<int>(pairs.size()), 2);
    Grid<double> level = change;
    double ownSquares = 0;
    for (const Chain* chain : chains) {
        const Grid<float> early = pairFrequencies(*chain, pairs, end - 2 * half, end - half);
        const Grid<float> late = pairFrequencies(*chain, pairs, end - half, end);
        for (std::size_t cell = 0; cell < change.values().size(); ++cell) {
            const double own = late.values()[cell] - early.values()[cell];
            change.values()[cell] += own / count;
            level.values()[cell] += late.values()[cell] / count;
            ownSquares += own * own;
        }
    }
    // Only the products of different chains' changes are free of chance.
    const double squares = (count * dot(change.values(), change.values()) - ownSquares / count) / (count - 1);
    const auto [least, most] = std::ranges::minmax(change.values());
    return {std::max(-least, most), squares / std::max(1.0, dot(level.values(), level.values()))};
}

/// The largest change in an edge's probability, if the chains drift.
std::optional<double> driftOf(const Fit& fit, std::span<const Chain> chains) {
    std::vector<const Chain*> finished;
    for (const Chain& chain : chains) {
        if (std::ssize(chain.trace) == fit.settings.iterations) {
            finished.push_back(&chain);
        }
    }
    const int half = (fit.settings.iterations - fit.settings.warmup()) / 2;
    if (std::ssize(finished) < leastChains || half == 0 ||
        !(drifts(finished, half, &TracePoint::logPosterior) || drifts(finished, half, &TracePoint::edgeCount))) {
        return std::nullopt;
    }
    const Change change = changeOf(fit, finished, half);
    return change.share < leastChange * leastChange ? std::nullopt : std::optional(change.largest);
}

} // namespace

bool areDrifting(const Fit& fit, int chainCount) {
    return driftOf(fit, std::span(fit.chains).first(chainCount)).has_value();
}

std::optional<std::string> driftWarning(const Fit& fit) {
    const std::optional<double> change = driftOf(fit, fit.chains);
    if (!change) {
        return std::nullopt;
    }
    return "The chains were still drifting after warm-up: edge probabilities changed by up to " +
           fixedText(*change, 2) + " between the earlier and the later half of the iterations. Fit again with " +
           std::to_string(4LL * fit.settings.iterations) + " iterations, and compare before you report them.";
}

} // namespace flingbn
