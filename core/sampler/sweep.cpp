#include "core/sampler/sweep.h"

#include "core/model/law.h"
#include "core/model/law_updates.h"
#include "core/sampler/moves.h"
#include "core/sampler/noise_share.h"
#include "core/sampler/updates.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// The move that takes the scores along costs about ten of the others, so it is made as often as noise calls for it, up
/// to about five times an iteration.
double mostNoisyChance(const Model& model) {
    return std::clamp(5.0 / model.measuredCount(), 0.1, 1.0);
}

/// That move factors a matrix of order K^2 for each parent, so beyond the usual five components it is made less often.
double affordability(const Model& model) {
    return std::min(1.0, std::pow(5.0 / model.components, 3));
}

double basisLogPrior(const Model& model, const ChainState& state) {
    double sum = 0;
    for (int k = 0; k < model.components; ++k) {
        sum += 0.5 * ((model.curves.splineCount() - 2) * std::log(state.smoothing[k]) -
                      state.smoothing[k] * model.curves.roughnessOf(state.basis.row(k)));
    }
    return sum;
}

} // namespace

Sweep::Sweep(const Model& model, Graph graph)
    : model_(model), graph_(graph),
      walk_(model, graph == Graph::Held ? ParentWalk::Steps{.count = 0} : ParentWalk::Steps()),
      noisyChances_(model.measuredCount(), mostNoisyChance(model_)) {}

void Sweep::tune(const ChainState& state) {
    walk_.tune(state);
    sharp_ = model_.rules.hiddenCount() == 0 && !blurred(model_, state);
    for (int j = 0; j < model_.measuredCount(); ++j) {
        noisyChances_[j] = std::min(mostNoisyChance(model_), noiseShare(model_, state, j)) * affordability(model_);
    }
}

void Sweep::tuneIfDue(int iteration, const ChainState& state) {
    if (constexpr int period = 25; iteration % period == 0) {
        tune(state);
    }
}

TracePoint Sweep::run(ChainState& state, Random& random) const {
    moveParents(model_, state, walk_, random);
    for (int j = 0; j < model_.measuredCount(); ++j) {
        if (random.uniform() < noisyChances_[j]) {
            moveParentsWithScores(model_, state, j, walk_, random);
        }
    }
    const bool refits = !sharp_ || random.uniform() < 0.5;
    if (refits) {
        updateScores(model_, state, random);
    }
    // From here to the law's update the subjects' weights are summed out.
    if (graph_ == Graph::Moves) {
        reverseEdges(model_, state, random);
    }
    if (refits) {
        if (sharp_ || random.uniform() < 0.5) {
            rotateBasis(model_, state, random);
        }
        updateBasis(model_, state, random);
    }
    updateSmoothing(model_, state, random);
    double logPosterior = model_.graphLogPrior(state.edgeCount) + basisLogPrior(model_, state);
    logPosterior += updateNoise(model_, state, random);
    logPosterior += model_.law->updates.update(model_, state, random);

    double noise = 0;
    for (int j = 0; j < model_.measuredCount(); ++j) {
        noise += std::sqrt(state.nodes[j].noiseVariance) / model_.measuredCount();
    }
    return {static_cast<float>(logPosterior), static_cast<float>(state.edgeCount - model_.hiddenEdgeCount()),
            static_cast<float>(model_.law->updates.effectSize(model_, state)), static_cast<float>(noise)};
}

} // namespace flingbn
