#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads raw data, epochs or averages in the FIF format of MNE and Neuromag. Projections are not applied.
Recording readFif(const ByteSource& source, const Task& task = {});

} // namespace flingbn
