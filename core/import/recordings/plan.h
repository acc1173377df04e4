#pragma once

#include "core/import/recordings/epochs.h"
#include "core/import/recordings/event_names.h"
#include "core/prepare/dataset.h"
#include "core/prepare/montage.h"

namespace flingbn {

/// Which samples of which recordings make which subjects. It is worked out from the headers alone, and points
/// into them.
struct RecordingPlan {
    struct Source {
        int recording = 0;
        std::vector<int> channels; ///< Its own index of each channel of the montage.
        std::vector<int> bad;      ///< The montage's channels that the file or the user marks as bad.
        std::vector<Epoch> epochs;
        std::vector<int> subjects; ///< Of each epoch.
    };

    std::vector<Source> sources;
    Montage montage;
    std::vector<Subject> subjects;
    std::vector<Attribute> attributes;
    bool whole = false; ///< Whether continuous recordings are taken uncut.
    bool averages = false;
    int people = 0;

    std::string description; ///< "45 epochs of T1 and T2 from 1 person; 64 channels, 656 points at 160 Hz"

    long long epochCount() const;
};

/// From each of the chosen events to the end of the shortest, or for a second if they have no durations; but no
/// longer than fits before a gap.
Interval usualEpoch(const std::vector<EventCount>& events, const std::vector<std::string>& chosen);

/// Chooses the recordings, channels, epochs and subjects. Fills `preview` as it goes.
RecordingPlan planRecordings(const std::vector<ListedRecording>& recordings, std::span<const Electrode> electrodes,
                             const InputSettings& settings, InputPreview& preview, Journal& journal);

} // namespace flingbn
