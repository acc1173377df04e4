#pragma once

#include "core/base/task.h"
#include "core/data/signal_views.h"
#include "core/prepare/artefacts.h"
#include "core/prepare/recording_plan.h"

namespace flingbn {

using Sources = std::vector<const RecordingPlan::Source*>;

/// The montage's channels that are sound in every one of them.
std::vector<int> soundInAll(const Sources& sources);

/// A plan, with a way to the samples.
struct PlannedRecordings {
    const RecordingPlan& plan;
    const std::vector<ListedRecording>& listed;
    /// Gives a listed recording with its samples readable, until the next call.
    std::function<const Recording&(int)> open;
    std::function<std::optional<StoredIca>(int)> storedIca;

    /// In order of first appearance.
    std::vector<std::string> people() const;
    Sources sourcesOf(const std::string& person) const;
    const std::string& personOf(const RecordingPlan::Source& source) const {
        return listed[source.recording].recording.person;
    }

    /// Pieces of at most ten seconds, spread evenly over some recordings and clear of their gaps, that last about
    /// `seconds` together. A channel that is absent, or holds anything but numbers in a piece, is zero there.
    Excerpts excerpts(const Sources& sources, double seconds, const Task& task) const;
};

} // namespace flingbn
