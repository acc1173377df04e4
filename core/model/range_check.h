#pragma once

#include <string>

namespace flingbn {

/// Throws an Error such as "The number of chains is 0, but must be from 1 to 10000." unless low <= value <= high.
void requireWithin(const std::string& what, double value, double low, double high);

} // namespace flingbn
