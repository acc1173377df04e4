#pragma once

#include "core/model/dynamic_fit.h"
#include "core/numeric/subject_mean.h"

// Reading a coupling's gains, which have a value for each subject.
namespace flingbn {

/// The lagged correlation that goes with a gain. It is negative if the gain runs the other way.
double correlationOfGain(double gain);

/// Each subject's lagged correlation, from all frequencies or from those of a band.
std::vector<double> ownCorrelations(const TrialFrame& frame, const Coupling& coupling,
                                    std::optional<Interval> band = {});

/// Whether any window of time ends before the event.
bool hasBaseline(const TrialFrame& frame);
/// The window whose middle is nearest. There must be one.
int windowAt(const TrialFrame& frame, double seconds);
/// Each subject's lagged correlation in a window, less their mean over the windows of the baseline.
std::vector<double> ownChanges(const TrialFrame& frame, const Coupling& coupling, int window);

/// The mean over people, with an error that also allows for what could have leaked into it.
SubjectMean beyondGhost(std::span<const double> correlations, std::span<const int> persons, double ghost);

} // namespace flingbn
