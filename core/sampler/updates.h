#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

// Draws of the parameters given the graph. Each leaves the posterior invariant. README.md describes them.
namespace flingbn {

void updateScores(const Model& model, ChainState& state, Random& random);

/// Also brings `projected` up to date.
void updateBasis(const Model& model, ChainState& state, Random& random);

void updateSmoothing(const Model& model, ChainState& state, Random& random);

/// Returns the curves' log likelihood under the new variances, up to a constant.
double updateNoise(const Model& model, ChainState& state, Random& random);

} // namespace flingbn
