#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads the General Data Format of BioSig, version 1 or 2. Events are named by their codes.
Recording readGdf(const ByteSource& source);

} // namespace flingbn
