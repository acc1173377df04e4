#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"
#include "core/sampler/parent_walk.h"

// Metropolis-Hastings moves. Each leaves the posterior invariant. README.md describes them.
namespace flingbn {

/// Adds, deletes and swaps each node's parents with its effects integrated out, given the scores and the subjects'
/// weights. Then redraws the effects.
void moveParents(const Model& model, ChainState& state, const ParentWalk& walk, Random& random);

/// The same for one node with its own disturbances integrated out as well, holding those of the others, so that the
/// scores of the node and its descendants move with its parents.
void moveParentsWithScores(const Model& model, ChainState& state, int node, const ParentWalk& walk, Random& random);

// These two sum out the weights, so LawUpdates::update must come before anything that conditions on them.

/// Tries to reverse some edges. Half the time the two ends also exchange their other parents.
void reverseEdges(const Model& model, ChainState& state, Random& random);

/// Tries to rotate two basis functions into each other, with their scores and effects. `projected` is left stale.
void rotateBasis(const Model& model, ChainState& state, Random& random);

} // namespace flingbn
