#pragma once

#include "core/data/input_preview.h"
#include "core/io/recordings/named_array.h"
#include "core/io/recordings/signals.h"

namespace flingbn {

/// The recordings in the array that the settings name, or else in the largest that fits the channels' names: one for
/// each subject. The other arrays give names, the rate, times and events where they are called so. Throws an Error that
/// asks for the axes or the rate if the file leaves them open.
std::vector<Recording> recordingsOfArrays(const std::vector<NamedArray>& arrays, const InputSettings& settings,
                                          SignalChoices& choices);

} // namespace flingbn
