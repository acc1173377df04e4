#pragma once

#include "core/data/curve_set.h"
#include "core/model/edge.h"
#include "core/numeric/dense.h"
#include "core/numeric/random.h"

// Resting EEG from the program's own head model.
namespace flingbn {

constexpr int simulatedEegRate = 100;

/// The 19 channels of the 10-20 system.
std::vector<Variable> simulatedElectrodes();

/// One person's [channel, time], from a rhythmic dipole near the centre of each of the ten lobes. Along each edge,
/// which must lead to a later lobe, this much of a source reaches the other 30 ms later.
Matrix simulateScalp(const std::vector<Edge>& edges, double sending, int samples, Random& random);

} // namespace flingbn
