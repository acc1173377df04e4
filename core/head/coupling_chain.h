#pragma once

#include "core/dynamics/approximation.h"
#include "core/model/spells.h"
#include "core/model/subject_term.h"

namespace flingbn::head {

/// Each coupling's mean lagged correlation over people is Gaussian, under a spike-and-slab prior.
struct CouplingModel {
    DynamicFrame frame;
    dynamics::Network network;
};

/// `curves` has every variable, and its subjects all have trials.
CouplingModel couplingModelOf(const CurveSet& curves, const FitSettings& settings, const Task& task);

/// As dynamics::runChain().
Chain runChain(const CouplingModel& model, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer);

/// `probability` is the network's, [from, to].
std::vector<SubjectTerm> subjectTerms(const CouplingModel& model, const CurveSet& curves,
                                      const Grid<float>& probability);

} // namespace flingbn::head
