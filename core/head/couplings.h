#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/dynamic_fit.h"

namespace flingbn::head {

/// The delays that people share, sorted by edge, from curves whose subjects all have trials. If any pairs are `given`,
/// those are measured and no others are looked for.
TrialFrame findCouplings(const CurveSet& curves, const Task& task, std::span<const Edge> given = {});

/// Those between regions. Each is first seen by a beamformer. Then each person's two patterns on the scalp are fitted
/// to their own cross-spectra, under the head model as a prior, and all other signals are made blind to them. That
/// explains its ghosts away. Nothing in the fit of the patterns depends on the direction of time.
std::vector<Coupling> regionCouplings(const CurveSet& curves, const TrialFrame& frame, std::span<const Edge> given,
                                      const Task& task);

/// Those between electrodes, less the ghosts that the rank-two asymmetry of a stronger one explains.
std::vector<Coupling> electrodeCouplings(const CurveSet& curves, const TrialFrame& frame, std::span<const Edge> given,
                                         const Task& task);

} // namespace flingbn::head
