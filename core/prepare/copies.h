#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Leaves out each exact copy of an earlier subject of its group, which would count as twice the evidence, and points
/// out subjects that are nearly copies.
void dropCopies(Dataset& data, Journal& journal);

} // namespace flingbn
