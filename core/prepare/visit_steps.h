#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Leaves out the excluded subjects, then applies the time window, logarithms, the least number of visits and the
/// covariates, in that order. Subjects left without any value are dropped, with a notice.
void applyVisitSteps(Dataset& data, const InputSettings& settings, Journal& journal);

/// Leaves out each exact copy of an earlier subject of its group, which would count as twice the evidence.
void dropCopies(Dataset& data, Journal& journal);

} // namespace flingbn
