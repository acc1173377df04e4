#pragma once

#include "core/dynamics/approximation.h"
#include "core/model/spells.h"

namespace flingbn::dynamics {

/// Runs one chain, whose draws depend only on the approximation, the settings and its number. If the task is stopped,
/// the chain comes back as far as it got.
Chain runChain(const Approximation& approximation, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer = {});

} // namespace flingbn::dynamics
