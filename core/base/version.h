#pragma once

#include <string>

namespace flingbn {

/// The release, such as "1.0.0".
std::string version();

} // namespace flingbn
