#pragma once

#include "core/analysis/array_store.h"
#include "core/model/fit.h"

// What the dynamics engine adds to a saved fit, from format 3 on.
namespace flingbn {

/// The frame, the contest and the basis engine's chain.
void storeDynamics(const Fit& fit, Json& json, ArrayWriter& arrays);
/// The fit must have its variables and its frame.
void restoreDynamics(const Json& json, std::string_view store, Fit& fit);

/// A chain's draws and the parts of its graphs.
void storeDynamicChain(const Chain& chain, Json& json, ArrayWriter& arrays);
void restoreDynamicChain(const Json& json, std::string_view store, const Fit& fit, Chain& chain);

} // namespace flingbn
