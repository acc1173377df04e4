#pragma once

#include "core/data/input_preview.h"
#include "core/prepare/artefacts.h"

#include <cmath>

namespace flingbn {

/// What a look at one recording found, or at one person's short recordings together. Channels are rows of the montage.
struct SignalFaults {
    std::string person;
    std::string name;       ///< What notices call it: the person, or the file if the person has several.
    double amplitude = NAN; ///< The usual channel's robust standard deviation from 1 to 40 Hz, in microvolts.
    double scale = 1;       ///< The factor that would mend its unit.
    double blink = 0;
    double hum = 0;
    std::vector<int> suspects;
    std::vector<int> inverted;
    std::vector<std::pair<int, int>> bridges;
    /// For each channel, the logarithm of how much larger it is than under an average reference; NaN if unknown.
    std::vector<double> referenceProfile;
};

/// Looks at the sound channels, which are `montage.scalp`.
SignalFaults findFaults(const Excerpts& excerpts, const Montage& montage);

/// The faults that a setting can mend.
std::vector<Artefact> artefactsOf(const std::vector<SignalFaults>& all, const Montage& montage);

/// Notices of bridged and inverted electrodes, and of a reference that differs from the others'.
std::vector<Message> wiringNotices(const std::vector<SignalFaults>& all, const Montage& montage,
                                   const InputSettings& settings);

/// Whether the settings do something about it.
bool isDealtWith(const Artefact& artefact, const InputSettings& settings);

} // namespace flingbn
