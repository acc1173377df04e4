#pragma once

#include "core/io/recordings/signals.h"

namespace flingbn {

/// Opens a file that a header names, if it is there.
using OpenCompanion = std::function<std::optional<ByteSource>(const std::string& name)>;

/// Reads a BrainVision header (.vhdr), with its files of samples and markers.
Recording readBrainVision(std::string_view header, const OpenCompanion& open, const Task& task = {});

} // namespace flingbn
