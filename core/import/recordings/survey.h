#pragma once

#include "core/import/recordings/planned_recordings.h"

#include <map>

namespace flingbn {

/// What a look at up to a minute of each person's signals found.
struct Survey {
    std::map<std::string, std::vector<int>> suspects; ///< For each person, channels of the montage.
    std::vector<Artefact> artefacts;
};

Survey surveyRecordings(const PlannedRecordings& recordings, const Task& task);

/// Whether the settings do something about it.
bool isDealtWith(const Artefact& artefact, const InputSettings& settings);

} // namespace flingbn
