#pragma once

#include "core/base/journal.h"
#include "core/base/task.h"
#include "core/import/recordings/event_names.h"

// Files that say something of each subject.
namespace flingbn {

/// The settings with the names and reasons of their file of exclusions in place of that file.
InputSettings withListedExclusions(InputSettings settings);

/// Gives the recordings the columns of the joined tables as attributes, by their person.
void joinToRecordings(std::vector<ListedRecording>& recordings, const InputSettings& settings, Journal& journal,
                      const Task& task);

} // namespace flingbn
