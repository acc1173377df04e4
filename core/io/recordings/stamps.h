#pragma once

#include <span>
#include <vector>

// Time stamps that a computer put on samples as they arrived. They jitter, or are shared by the samples of a packet.
namespace flingbn {

/// The samples before which others were lost, or the clock jumped. A pause whose samples came late is no such place.
std::vector<long long> stampGaps(std::span<const double> seconds);

/// The rate that the stamps show between those gaps, as the usual or round one if it is close to that. 0 if they show
/// none.
double rateOfStamps(std::span<const double> seconds, std::span<const long long> gaps);

} // namespace flingbn
