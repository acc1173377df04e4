#pragma once

#include "core/model/chain_state.h"
#include "core/model/free/tails.h"

// The free law. A subject's disturbances are N(0, (w Omega)^-1) with w ~ Gamma(nu / 2, nu / 2), and
//   Omega ~ Wishart(priorFreedom, rate T of the node),   B ~ N(0, Omega^-1 x T^-1 with the T of the parent).
// These are the priors that one Wishart prior on all scores implies, so for Gaussian disturbances graphs that state
// the same independences get the same evidence. Each variable's T is learned.
namespace flingbn {

/// With no parents it is 2K + 2, at which a typical parent explains a third of what the others leave.
inline double priorFreedom(int components, int parentCount) {
    return components * (2.0 + parentCount) + 2;
}

/// The members that the model allows. Any thread may call it.
const Tails& tailsOf(const Model& model);

/// e' Omega e for each of the first `subjects` lanes.
Vector distancesOf(const Rows& disturbances, const Matrix& shape, int subjects);

/// Weights of 1, in the padding too.
Rows equalWeights(int subjects);

} // namespace flingbn
