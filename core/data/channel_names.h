#pragma once

#include <string_view>

namespace flingbn {

/// Whether the name is of an eye, muscle, heart, motion, status or other channel that is not EEG.
bool namesOtherSignal(std::string_view name);

/// Whether the name is of a channel of event codes.
bool namesTriggers(std::string_view name);

bool namesEyeChannel(std::string_view name);

} // namespace flingbn
