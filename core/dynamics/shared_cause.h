#pragma once

#include "core/dynamics/full_model.h"

namespace flingbn::dynamics {

/// The chance that two variables only share their shocks, and neither acts on the other with a delay. It is that
/// model's Akaike weight against the one with both effects, each fitted to the pair alone.
///
/// The Gaussian at the full model's mode cannot tell. Two noisy measures of one hidden state are fitted exactly by
/// taking either for that state and the other for its effect. Those are separate modes, and the prior picks the less
/// noisy.
double chanceOfSharedCause(const FullModel& model, Edge pair, const Task& task);

} // namespace flingbn::dynamics
