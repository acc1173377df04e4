#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

// The draws of the independent law's own parameters.
namespace flingbn {

/// Draws which edges are weak, and gamma. Returns the log prior density of the effects and their variance, up to a
/// constant.
double updateEffectVariance(const Model& model, ChainState& state, Random& random);

/// Draws the labels, and then the mixtures. Returns the log density of the disturbances and of the mixtures as it
/// found them, up to a constant.
double updateMixtures(const Model& model, ChainState& state, Random& random);

} // namespace flingbn
