#pragma once

#include "core/data/input_settings.h"
#include "core/io/json.h"
#include "core/model/fit_settings.h"

#include <string>

// The settings file, which docs/file-formats.md describes.
namespace flingbn {

struct SettingsFile {
    FitSettings fit;
    InputSettings input;
};

/// Every setting, so that the meaning does not depend on any version's defaults.
Json settingsToJson(const FitSettings& settings);
/// Only what differs from the defaults.
Json changedSettingsToJson(const FitSettings& settings);
/// What is left out takes its default. Throws an Error that names an unknown key or a value of the wrong kind.
FitSettings settingsFromJson(const Json& json);

/// `source` is a file's path, or the JSON itself if it starts with a brace.
SettingsFile readSettings(const std::string& source);

Json powersToJson(const Powers& powers);
Powers powersFromJson(const Json& json);

} // namespace flingbn
