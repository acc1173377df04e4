#pragma once

#include "core/numeric/random.h"
#include "core/sampler/line_evidence.h"

namespace flingbn {

/// Given the part of a node's scores that its parents explain, tries to rescale its variances with its disturbances
/// integrated out, and then draws and returns the disturbances. Where noise hides them, the variances would otherwise
/// creep, each draw held back by the last.
Rows drawDisturbances(const Model& model, Node& node, const LineEvidence& evidence, const Rows& explained,
                      Random& random);

/// The factor of M = D + W for each subject, where D is the evidence's precision and W holds the label precisions.
Rows disturbanceFactor(const LineEvidence& evidence, const Rows& precisions);

} // namespace flingbn
