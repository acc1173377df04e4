#pragma once

#include "core/base/journal.h"
#include "core/base/task.h"
#include "core/data/signal_views.h"
#include "core/prepare/artefacts.h"

namespace flingbn {

/// FastICA of the leading principal components of `rows`, with the kind of each. Throws an Error if there are too few
/// channels or seconds, or no way to tell the eyes.
IndependentComponents findComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                     const Task& task = {});

/// The same for a decomposition of `rows` that is given, which keeps its order.
IndependentComponents judgeComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                      Grid<double> unmixing, Grid<double> maps);

/// Sets which components are proposed, and which are removed after the user's choices for their person.
void chooseRemoved(IndependentComponents& found, const InputSettings& settings);

/// Extends the maps to further rows by regression, so that the components are removed from those too.
void extendMaps(IndependentComponents& found, const SlowSignal& signal, const Montage& montage,
                const std::vector<int>& rows);

/// Whether blinks can still be seen once the components are removed.
bool leavesBlinks(const IndependentComponents& found, SlowSignal signal, const Montage& montage,
                  const std::vector<int>& rows);

/// Replaces the settings' choices for the person by `found.removed`, as maps, which outlast a change of numbers.
void storeChoice(const IndependentComponents& found, InputSettings& settings);

/// Says what was removed from whom. `blinking` are those for whom leavesBlinks() held.
void describeComponents(const std::vector<IndependentComponents>& people, const std::vector<std::string>& blinking,
                        Journal& journal);

} // namespace flingbn
