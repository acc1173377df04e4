#pragma once

#include "core/data/recording.h"
#include "core/prepare/dataset.h"
#include "core/prepare/montage.h"

namespace flingbn {

/// What a recording's header says, with the file it came from.
struct ListedRecording {
    std::string name;
    Recording recording;
};

/// A stretch of a recording that becomes one trial.
struct Epoch {
    Stretch stretch;
    Stretch context;              ///< The unbroken stretch around it, which a filter may draw on.
    double start = 0;             ///< The time of its first sample, in seconds.
    const Event* event = nullptr; ///< Among its recording's, if it has one.
    bool dropped = false;         ///< Whether the user marked it as bad.
};

/// What lies between the gaps, in order.
std::vector<Stretch> unbrokenStretches(const Recording& recording);

/// Which samples of which recordings make which subjects. It is worked out from the headers alone, and points
/// into them.
struct RecordingPlan {
    struct Source {
        int recording = 0;
        std::vector<int> channels; ///< Its own index of each channel of the montage, or -1.
        std::vector<int> bad;      ///< The montage's channels that the file or the user marks as bad, or that it lacks.
        std::vector<int>
            sound; ///< Its other channels on the scalp, in its own order, whether or not all files have them.
        /// Of each channel of the montage, if the file has other electrode positions than those that are shown.
        std::vector<std::optional<Position>> positions;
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
    /// With the source's own positions.
    Montage montageOf(const Source& source) const;
};

} // namespace flingbn
