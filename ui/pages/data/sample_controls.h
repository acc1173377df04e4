#pragma once

#include "core/analysis/analysis.h"
#include "ui/parts/input/input_form.h"

namespace flingbn {

/// Criteria, rules on the table of subjects, files about subjects, the groups' names, and the rules for each variable's
/// values. `data` gives the current data, or null.
void addSampleControls(InputForm& form, SettingsPanel& panel, const InputForm::Get<const DataSet*>& data);

} // namespace flingbn
