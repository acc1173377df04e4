#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads one trial of the UCI EEG Database (.rd.NNN) as an epoch, named after its condition.
Recording readUciTrial(std::string_view text);

} // namespace flingbn
