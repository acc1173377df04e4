#pragma once

#include "core/base/message.h"
#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/prepare/slips.h"

#include <string>
#include <vector>

namespace flingbn {

/// Something about the curves that the user should know before fitting them.
struct Finding {
    bool blocksFit = false;
    Message message;                    ///< Names the variables and the remedy.
    std::vector<std::string> variables; ///< Those whose removal would settle it, if any.
    bool operator==(const Finding&) const = default;
};

/// Looks for too few subjects or variables, for constant, duplicated, collinear, derived and rarely measured
/// variables, and for data that may be Gaussian. Findings that block a fit come first.
std::vector<Finding> checkCurves(const CurveSet& curves, const Task& task = {}, bool withSlips = true);

/// Names each doubted value and subject.
std::vector<Finding> findingsOf(const Slips& slips, const CurveSet& curves);

/// Throws an Error if there are too few subjects, variables or times for any fit. It is the quick part of the checks.
void requireSample(const CurveSet& curves);

/// Throws an Error for the first finding that blocks a fit. Otherwise returns the findings' messages, as warnings.
/// Slips are left to the fit, which names those that it sets aside.
std::vector<Message> requireFittable(const CurveSet& curves, const Task& task = {});

} // namespace flingbn
