#pragma once

#include "core/data/curve_set.h"
#include "ui/parts/input/input_form.h"

namespace flingbn {

/// The Data page's settings. `curves` gives the current curves, or null; their times are where new ranges start from.
void addPreparationControls(InputForm& form, SettingsPanel& panel, const InputForm::Get<const CurveSet*>& curves);

} // namespace flingbn
