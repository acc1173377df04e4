#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Marks the ratings and counts, which it recognises by their values if `recognise` is set and the settings name none.
/// Then puts the inputs, the traits and the outcomes after the curves. Throws an Error for a column that cannot have
/// the role it is given.
void assignRoles(Dataset& data, const InputSettings& settings, bool recognise, Journal& journal);

} // namespace flingbn
