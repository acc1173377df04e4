#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads Net Station's simple binary format (.raw), continuous or segmented.
Recording readEgiBinary(const ByteSource& source, const Task& task = {});

} // namespace flingbn
