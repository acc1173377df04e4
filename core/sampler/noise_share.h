#pragma once

#include "core/model/chain_state.h"

namespace flingbn {

/// The share of the uncertainty about a node's disturbances that measurement noise accounts for.
double noiseShare(const Model& model, const ChainState& state, int node);

/// Whether noise hides enough of the disturbances to make false edges.
bool blurred(const Model& model, const ChainState& state);

} // namespace flingbn
