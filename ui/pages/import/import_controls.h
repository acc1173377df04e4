#pragma once

#include "ui/pages/input/input_form.h"

namespace flingbn {

/// The Import page's settings. Each shows only for the kind of data that it applies to.
void addImportControls(InputForm& form, SettingsPanel& panel);

/// Whether any of the recordings has yet to be cut into epochs.
bool isContinuous(const InputPreview& preview);

/// The settings with continuous recordings cut around their events, or into pieces if they have too few and
/// are long.
InputSettings withUsualCutting(InputSettings settings, const InputPreview& preview);

} // namespace flingbn
