#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads a continuous Neuroscan recording (.cnt) of 16 or 32 bits.
Recording readNeuroscan(const ByteSource& source);

} // namespace flingbn
