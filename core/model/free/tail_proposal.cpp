#include "core/model/free/tail_proposal.h"

#include "core/model/free/terms.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The rough fit is not the best one for every tail, so its verdict on them is softened.
constexpr double softening = 0.6;

} // namespace

Vector TailProposal::distancesUnder(const JointRegression::Parameters& parameters) const {
    Rows disturbances = state_.nodes[node_].scores;
    state_.applyEffects(regression_.parents(), parameters.effects, Store::Subtract, disturbances);
    return distancesOf(disturbances, parameters.shape, model_.subjectCount());
}

double TailProposal::refit(const Parents& parents, int tail) {
    const Tails& tails = tailsOf(model_);
    double* weights = weights_[0];
    std::ranges::transform(distances_, weights,
                           [&](double distance) { return tails.weight(tail, factors_[tail] * distance); });
    const double mean = std::accumulate(weights, weights + distances_.size(), 0.0) / distances_.size();
    kernels().scale(weights_, Store::Replace, 1 / mean, weights_);
    regression_.reset(node_, weights_);
    return regression_.select(parents);
}

Vector TailProposal::survey(const Parents& parents) {
    const Tails& tails = tailsOf(model_);
    weights_ = equalWeights(model_.subjectCount());
    regression_.reset(node_, weights_);
    regression_.select(parents);
    distances_ = distancesUnder(regression_.mean());
    Tails::Profile profile = tails.profile(distances_);
    factors_ = profile.factors;
    refit(parents, profile.best());
    distances_ = distancesUnder(regression_.mean());
    profile = tails.profile(distances_);
    factors_ = profile.factors;

    Vector& logChances = profile.logDensities;
    const double best = std::ranges::max(logChances);
    double total = 0;
    for (double& logChance : logChances) {
        total += std::exp(logChance = softening * (logChance - best));
    }
    std::ranges::for_each(logChances, [shift = std::log(total)](double& logChance) { logChance -= shift; });
    return logChances;
}

double TailProposal::logCorrection(int tail, const Vector& distances) const {
    return tailsOf(model_).logDensity(tail, distances) + 0.5 * dot({weights_[0], distances.size()}, distances);
}

double TailProposal::propose(int node, const Parents& parents, Random& random) {
    node_ = node;
    const Node& own = state_.nodes[node];
    double before = -survey(own.parents)[own.dispersion.tail];
    before += refit(own.parents, own.dispersion.tail);
    before +=
        logCorrection(own.dispersion.tail, distancesOf(own.disturbances, own.dispersion.shape, model_.subjectCount()));

    const Vector logChances = survey(parents);
    tail_ = random.choose(logChances);
    const double evidence = refit(parents, tail_);
    drawn_ = regression_.draw(random);
    return evidence + logCorrection(tail_, distancesUnder(drawn_)) - logChances[tail_] - before;
}

void TailProposal::adopt(ChainState& state) {
    state.setFamily(node_, regression_.parents(), std::move(drawn_.effects));
    state.nodes[node_].dispersion.shape = std::move(drawn_.shape);
    state.nodes[node_].dispersion.tail = tail_;
}

} // namespace flingbn
