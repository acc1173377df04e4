#pragma once

#include "core/prepare/dataset.h"
#include "core/prepare/recordings/epochs.h"

namespace flingbn {

/// What a recording's header says, with the file it came from.
struct ListedRecording {
    std::string name;
    Recording recording;
};

/// Which samples of which recordings make which subjects. It is worked out from the headers alone.
struct RecordingPlan {
    struct Source {
        int recording = 0;
        std::vector<int> channels; ///< Its own index of each channel of the plan.
        std::vector<Epoch> epochs;
        std::vector<int> subjects; ///< Of each epoch.
    };

    std::vector<Source> sources;
    std::vector<Variable> channels; ///< Those from `kept` on are only the reference.
    int kept = 0;
    std::vector<Subject> subjects;
    std::vector<Attribute> attributes;
    bool whole = false; ///< Whether continuous recordings are taken uncut.
    bool averages = false;
    int people = 0;

    std::string
        description; ///< "45 epochs of T1 and T2 from 1 person, each a subject; 64 channels, 656 points at 160 Hz"

    long long epochCount() const;
};

/// From each of the chosen events to the end of the shortest, or for a second if they have no durations; but no
/// longer than fits before a gap.
Interval usualEpoch(const std::vector<EventCount>& events, const std::vector<std::string>& chosen);

/// Chooses the recordings, channels, epochs and subjects. Fills `preview` as it goes.
RecordingPlan planRecordings(const std::vector<ListedRecording>& recordings, const InputSettings& settings,
                             InputPreview& preview, Journal& journal);

} // namespace flingbn
