#pragma once

#include "core/posterior/effects.h"
#include "core/posterior/slopes.h"

#include <functional>

// The sizes and the courses of the dynamics engine's effects.
namespace flingbn {

/// Each arrow's effect at its onset; or in one of the three networks, the delayed effects or the partial correlations.
Slopes dynamicSlopes(const Fit& fit, std::optional<GraphPart> part = {});

/// The mean over people of some lagged correlation of each coupling, which `ownValues` gives for each subject.
Slopes couplingSlopes(const TrialFrame& frame, const std::function<Vector(const Coupling&)>& ownValues);

/// As subjectSlopes(): each subject's regression of the effect on the cause at the edge's delay, and on its own last
/// value. Measurement noise is not allowed for.
Matrix dynamicSubjectSlopes(const Fit& fit, const CurveSet& curves, const Slopes& slopes,
                            const std::vector<Edge>& edges);

/// The course of an edge's effect after its cause is pushed up by one unit at time 0, along every path. Both are in the
/// units that Fit::fittedUnit gives.
struct ImpulseResponse {
    std::vector<double> times;
    Band effect;   ///< Over the draws that have the arrow.
    int draws = 0; ///< How many those are. With none, the rest is empty.
    int level = 1; ///< The value that a trait was switched to.
};

ImpulseResponse impulseResponse(const Fit& fit, Edge edge);

/// The variable is held up over the interval, and then left to itself. An input is given once, at its start, and a
/// trait differs throughout. An event responds with a change in the chance of being free of it.
WhatIf dynamicWhatIf(const Fit& fit, const Intervention& intervention);

} // namespace flingbn
