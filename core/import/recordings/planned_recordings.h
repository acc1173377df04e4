#pragma once

#include "core/base/task.h"
#include "core/import/recordings/plan.h"
#include "core/prepare/artefacts.h"

namespace flingbn {

/// A plan, with a way to the samples.
struct PlannedRecordings {
    const RecordingPlan& plan;
    const std::vector<ListedRecording>& listed;
    /// Gives a listed recording with its samples readable, until the next call.
    std::function<const Recording&(int)> open;

    /// In order of first appearance.
    std::vector<std::string> people() const;
    const std::string& personOf(const RecordingPlan::Source& source) const {
        return listed[source.recording].recording.person;
    }

    /// Pieces of at most ten seconds, spread evenly over a person's recordings and clear of their gaps, that last about
    /// `seconds` together. A channel that holds anything but numbers in a piece is zero there.
    Excerpts excerpts(const std::string& person, double seconds, const Task& task) const;
};

} // namespace flingbn
