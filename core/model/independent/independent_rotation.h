#pragma once

#include "core/model/chain_state.h"

namespace flingbn {

/// The orthogonal turn of the basis under which the disturbances are most probable as independent Laplace variables,
/// with the functions sorted from smoothest to roughest.
Matrix independentRotation(const Model& model, const ChainState& state);

} // namespace flingbn
