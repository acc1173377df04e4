#include "core/dynamics/shared_cause.h"

#include "core/dynamics/constants.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

/// The log likelihood at the mode, less one for each delayed coefficient.
double akaikeScore(const Panel& pair, int lags, bool crossing, const Task& task) {
    Grid<char> free(2, 2, crossing ? 1 : 0);
    free(0, 0) = free(1, 1) = 1;
    const Mode mode = findMode(pair, withLags(plainParameters(pair), lags), {free}, task);
    return mode.likelihood.value - static_cast<double>(lags * std::ranges::count(free.values(), 1));
}

} // namespace

double chanceOfSharedCause(const FullModel& model, Edge pair, const Task& task) {
    const Panel panel = withVariables(model.panel, {pair.from, pair.to});
    const int lags = model.mode.parameters.lags();
    const double acting = akaikeScore(panel, lags, true, task);
    double sharing = akaikeScore(panel, lags, false, task);
    // Effects between two measures can also stand in for a longer memory of what they both measure.
    if (const auto* const longer = std::ranges::upper_bound(lagChoices, lags); longer != lagChoices.end()) {
        sharing = std::max(sharing, akaikeScore(panel, *longer, false, task));
    }
    return 1 / (1 + std::exp(acting - sharing));
}

} // namespace flingbn::dynamics
