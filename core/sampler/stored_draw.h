#pragma once

#include "core/model/chain_state.h"

namespace flingbn {

/// The basis and effects of a state. Where the law leaves the basis free to turn, it is turned to the scores' principal
/// axes, the largest first.
Draw drawOf(const Model& model, const ChainState& state);

} // namespace flingbn
