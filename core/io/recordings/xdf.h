#pragma once

#include "core/data/input_preview.h"
#include "core/io/recordings/signals.h"

namespace flingbn {

/// Reads the stream named `wanted` of a Lab Streaming Layer file, or else its one stream of EEG. Text and irregular
/// streams give the events.
Recording readXdf(const ByteSource& source, const std::string& wanted, SignalChoices& choices, const Task& task = {});

} // namespace flingbn
