#pragma once

#include "core/prepare/copies.h"

namespace flingbn {

/// The steps for any curves, in order: the rules for values, the time window, whatever leaves subjects out by their
/// data, logarithms and covariates. With `tables`, visits are entered in the ledger and copies are looked for.
void applyVisitSteps(Dataset& data, const InputSettings& settings, bool tables, Journal& journal);

} // namespace flingbn
