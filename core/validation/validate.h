#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"

namespace flingbn {

/// Tests the arrows that are more likely than not on subjects that the fit has not seen. `saved` are the curves that
/// were fitted. Throws an Error if the new ones lack a variable, are too few, or hold a subject that was fitted.
Validation validateOn(const Fit& fit, const CurveSet& saved, const CurveSet& fresh, const Task& task = {});

/// The subjects to hold out, in order: this share of the people, drawn evenly from the groups.
std::vector<int> heldOutSubjects(const CurveSet& curves, double share, std::uint64_t seed);

} // namespace flingbn
