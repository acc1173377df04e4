#include "core/posterior/drift.h"

#include "core/data/number_text.h"
#include "core/model/edge_pool.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr int leastChains = 4;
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

double largestChange(const Fit& fit, const std::vector<const Chain*>& chains, int half) {
    const int end = fit.settings.iterations;
    Grid<double> change(fit.variableCount(), fit.variableCount());
    for (const Chain* chain : chains) {
        const Grid<float> early = edgeFrequencies(*chain, fit.variableCount(), end - 2 * half, end - half);
        const Grid<float> late = edgeFrequencies(*chain, fit.variableCount(), end - half, end);
        for (std::size_t cell = 0; cell < change.values().size(); ++cell) {
            change.values()[cell] += late.values()[cell] - early.values()[cell];
        }
    }
    const auto [least, most] = std::ranges::minmax(change.values());
    return std::max(-least, most) / static_cast<double>(chains.size());
}

} // namespace

std::optional<std::string> driftWarning(const Fit& fit) {
    std::vector<const Chain*> finished;
    for (const Chain& chain : fit.chains) {
        if (std::ssize(chain.trace) == fit.settings.iterations) {
            finished.push_back(&chain);
        }
    }
    const int half = (fit.settings.iterations - fit.settings.warmup()) / 2;
    if (std::ssize(finished) < leastChains || half == 0 ||
        !(drifts(finished, half, &TracePoint::logPosterior) || drifts(finished, half, &TracePoint::edgeCount))) {
        return std::nullopt;
    }
    const double change = largestChange(fit, finished, half);
    if (change < leastChange) {
        return std::nullopt;
    }
    return "The chains were still drifting after warm-up: edge probabilities changed by up to " + fixedText(change, 2) +
           " between the earlier and the later half of the iterations. Fit again with " +
           std::to_string(4LL * fit.settings.iterations) + " iterations, and compare before you report them.";
}

} // namespace flingbn
