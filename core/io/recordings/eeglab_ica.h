#pragma once

#include "core/data/signal_views.h"

#include <optional>
#include <string>

namespace flingbn {

/// Nothing if the data set has none. Throws an Error if it has a damaged one.
std::optional<StoredIca> readEeglabIca(const std::string& path);

} // namespace flingbn
