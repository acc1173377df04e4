#include "core/sampler/pruning.h"

#include "core/sampler/noise_share.h"
#include "core/sampler/start.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int searches = 7;
constexpr int longestPeriod = 20;
/// As a share of n K. An edge must at first explain about 40% of what the other parents leave.
constexpr double firstSurcharge = 0.24;
constexpr double decay = 0.6;

} // namespace

// The searches end within the first 70% of warm-up.
Pruning::Pruning(const FitSettings& settings)
    : period_(settings.searchedStart ? std::min(settings.warmup() / 10, longestPeriod) : 0) {}

void Pruning::step(int iteration, const Model& model, ChainState& state, Random& random, const Task& task) {
    if (period_ == 0 || iteration == 0 || iteration % period_ != 0 || iteration > searches * period_) {
        return;
    }
    const int done = iteration / period_ - 1;
    if (done == 0 && !blurred(model, state)) {
        period_ = 0;
        return;
    }
    const double share = done + 1 < searches ? firstSurcharge * std::pow(decay, done) : 0;
    searchAgain(model, state, share * model.subjectCount() * model.components, random, task);
}

} // namespace flingbn
