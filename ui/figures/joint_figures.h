#pragma once

#include "core/results/joint_result.h"
#include "ui/figures/figure.h"
#include "ui/figures/network/placement.h"

namespace flingbn {

/// One set of places for the shared network and its differences.
Placement placeJoint(const JointResult& result, NetworkLayout layout, const Task& task = {});

/// The effects that differ, coloured by where they are stronger, beside the shared network.
FigurePointer jointFigure(const std::shared_ptr<const JointResult>& result, const View& view,
                          const Placement& placement);

/// One effect in each group, or against the score, with a dot for each subject. Null if it has no sizes.
FigurePointer differenceFigure(const JointResult& result, Edge edge);

} // namespace flingbn
