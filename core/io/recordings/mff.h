#pragma once

#include "core/io/recordings/brainvision.h"

namespace flingbn {

/// Reads the EEG of an EGI MFF folder, given the names of its files and a way to open them. Segments that Net Station
/// cut stay end to end, each with an event named after its category.
Recording readMff(const std::vector<std::string>& names, const OpenCompanion& open, const Task& task = {});

} // namespace flingbn
