#pragma once

#include "core/base/task.h"
#include "core/prepare/dataset.h"

namespace flingbn {

/// The last step of loading: gives each variable its role, and turns channels into brain regions if that is asked for.
void applyRoles(Dataset& data, const InputSettings& settings, InputPreview& preview, Journal& journal,
                const Task& task);

} // namespace flingbn
