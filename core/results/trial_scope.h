#pragma once

#include "core/results/network_result.h"

namespace flingbn {

/// Each subject's lagged correlation in the band or the window of time that a view asks for, or else in all.
std::vector<double> ownValuesInView(const TrialFrame& frame, const Coupling& coupling, const View& view);

/// Narrows a network from trials likewise. An arrow's probability becomes that of its being there, and showing in that
/// band or differing in that window from the baseline.
void narrowTrials(NetworkResult& result, const TrialFrame& frame, const View& view);

/// "0.25 to 0.75 s"
std::string windowText(Interval seconds);

} // namespace flingbn
