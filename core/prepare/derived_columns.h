#pragma once

#include "core/prepare/checks.h"

namespace flingbn {

/// Looks for values that were worked out and not measured, which make sure arrows that mean nothing: a variable that is
/// a rolling mean or a change score of another, and values that were carried forward.
void checkDerivedColumns(const CurveSet& curves, std::vector<Finding>& findings, const Task& task);

} // namespace flingbn
