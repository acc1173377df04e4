#pragma once

#include "core/model/dynamic_fit.h"
#include "core/pilot/model_data.h"

namespace flingbn::dynamics {

/// Which engine would predict new subjects better, on the most closely related pairs of variables: a few basis
/// functions with noise, or a latent autoregression with levels, own shapes and noise. Each is fitted to the same
/// curves, and charged for its parameters as Akaike's criterion does. Empty if the curves are too short to show any
/// dynamics.
std::optional<EngineContest> holdContest(const ModelData& data, const Task& task);

/// The dynamics engine keeps effects within a subject apart from differences between subjects, so it gets the benefit
/// of any doubt.
bool dynamicsWins(const EngineContest& contest);

} // namespace flingbn::dynamics
