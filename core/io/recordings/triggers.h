#pragma once

#include "core/base/task.h"
#include "core/data/recording.h"

namespace flingbn {

/// Adds the events of the channels that `settings.eventsFrom` names, in place of the file's own; or else those of the
/// recording's trigger channels. A channel that rests at one level has an event wherever a bit leaves that level, and
/// any other wherever its code changes. Code 0 is never an event.
void addTriggerEvents(Recording& recording, const InputSettings& settings, const Task& task = {});

/// Adds a cut wherever BioSemi's Status channel says that saving went on after a pause.
void addBiosemiPauses(Recording& recording, int status, const Task& task);

} // namespace flingbn
