#pragma once

#include "core/data/input_settings.h"

#include <string>

namespace flingbn {

/// A JSON object of "paths" and the settings that differ from their defaults. Each key is the setting's flag, with
/// underscores for dashes.
std::string inputSettingsToJson(const InputSettings& settings);

/// Reads such an object. Throws an Error that names any unknown key or wrong value.
InputSettings inputSettingsFromJson(const std::string& json);

} // namespace flingbn
