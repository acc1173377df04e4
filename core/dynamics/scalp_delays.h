#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/edge.h"
#include "core/model/subject_term.h"

// Between electrodes, instantaneous mixing fakes both shape and Granger gains. It leaves the lagged covariances
// symmetric, so only what changes when time is reversed can show a direction (Haufe et al. 2013).
namespace flingbn::dynamics {

struct ScalpDelay {
    Edge edge;
    double probability = 0;
    double z = 0;
};

/// The pairs whose time-reversed Granger causality is likelier real than not, less the ghosts: the copies of a clearer
/// connection that volume conduction carries to other electrodes.
std::vector<ScalpDelay> scalpDelays(const CurveSet& centred, const Task& task);

/// For each delay that all subjects show, or any group of them: each subject's lagged correlation less the reverse one,
/// at the lag where their mean is largest.
std::vector<SubjectTerm> scalpDelayTerms(const CurveSet& centred, const Task& task);

} // namespace flingbn::dynamics
