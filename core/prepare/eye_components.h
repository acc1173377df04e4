#pragma once

#include "core/base/task.h"
#include "core/data/signal_views.h"
#include "core/prepare/artefacts.h"

namespace flingbn {

/// FastICA of the leading principal components of `rows`, with those that come from the eyes marked as removed. Such a
/// component is slow, and either follows an eye channel, or is strongest at the front and follows the forehead or the
/// difference between the temples. Throws an Error if there are too few channels or seconds, or no way to tell.
IndependentComponents findEyeComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                        const Task& task = {});

} // namespace flingbn
