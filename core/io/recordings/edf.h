#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads EDF, EDF+, BDF or BDF+. Channels that are sampled more slowly than the fastest are interpolated.
Recording readEdf(const ByteSource& source, const Task& task = {});

} // namespace flingbn
