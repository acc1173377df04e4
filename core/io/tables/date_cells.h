#pragma once

#include <string>

// Formats that store dates as numbers hand them on as the text that a CSV file would hold, so one rule reads both.
namespace flingbn {

constexpr double secondsPerDay = 86'400;

/// "2020-01-31 01:09:00" for so many days after 1 January 1970, or an empty text if that is no plausible date.
std::string dateCell(double days);

/// "47:30:00" for so many seconds.
std::string durationCell(double seconds);

} // namespace flingbn
