#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

// The draws of the free law's own parameters.
namespace flingbn {

/// Draws each variable's tail with its weights summed out, and then the weights. Returns the disturbances' log density,
/// up to a constant.
double updateTails(const Model& model, ChainState& state, Random& random);

/// Draws each variable's T. Returns the log prior density of the effects, the shapes and the Ts, up to a constant.
double updatePriorScales(const Model& model, ChainState& state, Random& random);

/// Sets a variable's T to its mean given the rest.
void settlePriorScale(const Model& model, ChainState& state, int node);

} // namespace flingbn
