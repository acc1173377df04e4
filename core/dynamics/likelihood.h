#pragma once

#include "core/base/task.h"
#include "core/dynamics/panel.h"
#include "core/dynamics/state_space.h"

namespace flingbn::dynamics {

/// The log likelihood of a panel at some parameters, with what a climb needs.
struct Likelihood {
    double value = 0;
    Vector bySubject; ///< Unweighted.
    Parameters gradient;
    Matrix stationary;
    /// Rough square roots of the information: about Q and S as Kronecker factors, and about each noise variance.
    Matrix innovationRoot;
    Matrix levelRoot;
    /// The correlations of the smoother's r with its next value, after whitening. It persists between rare visits.
    Matrix innovationMemory;
    Vector noiseRoot;
    Vector roleInformation; ///< The sums of the series' squared scores.
    double transitions = 0;
};

/// Empty unless the process is stationary and every variance is positive. The threads do not change the result.
std::optional<Likelihood> likelihoodOf(const Parameters& parameters, const Panel& panel, const Task& task);

/// Work on a panel is shared out in this many parts, and summed in their order.
constexpr int workParts = 8;

} // namespace flingbn::dynamics
