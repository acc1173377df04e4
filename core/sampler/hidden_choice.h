#pragma once

#include "core/pilot/model_data.h"

namespace flingbn {

/// Sets the number of hidden causes in the frame, from the data unless the settings give it or have the paper's priors,
/// and appends scores from which the chains can start them.
void addHiddenCauses(ModelData& data, const FitSettings& settings, const Task& task = {});

} // namespace flingbn
