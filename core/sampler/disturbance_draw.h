#pragma once

#include "core/model/law_updates.h"
#include "core/numeric/random.h"
#include "core/sampler/line_evidence.h"

namespace flingbn {

/// Tries to rescale a node's variances with its disturbances integrated out, and then draws and returns its scores.
/// Where noise hides the disturbances, the variances would otherwise creep, each draw held back by the last.
Rows drawScores(const Model& model, ChainState& state, int node, const Parents& parents, const Matrix& effects,
                const LineEvidence& evidence, Random& random);

/// The factor of M = D + W for each subject, where D is the evidence's precision and W that of the disturbances.
Rows disturbanceFactor(const Model& model, const LineEvidence& evidence, const Dispersion& dispersion);

} // namespace flingbn
