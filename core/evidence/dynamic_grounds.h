#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"

namespace flingbn {

/// What each direction in the dynamics engine's chains rests on. Its probabilities [from, to] stand as they are.
DirectionChecks dynamicGrounds(const Fit& fit, const Grid<float>& probability, const CurveSet& centred,
                               const Task& task);

} // namespace flingbn
