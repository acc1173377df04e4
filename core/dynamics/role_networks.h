#pragma once

#include "core/dynamics/approximation.h"
#include "core/dynamics/full_model.h"

namespace flingbn::dynamics {

/// Adds the networks of the arrows from traits and inputs, and of those into outcomes. `roles` is the estimate of the
/// design's coefficients, and `curves` has every variable.
void addRoles(Approximation& approximation, const FullModel& model, const Design& design, const Estimate& roles,
              const CurveSet& curves, const FitSettings& settings, const Task& task);

} // namespace flingbn::dynamics
