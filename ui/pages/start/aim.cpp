#include "ui/pages/start/aim.h"

#include <array>

namespace flingbn {

std::span<const Aim> aims() {
    constexpr const char* eeg = "EEG";
    constexpr const char* visits = "Visits or diaries";
    constexpr const char* curves = "Other curves";
    static constexpr std::array all = {
        Aim{"Any kind of data", "What drives what", "The files decide the rest."},
        Aim{.has = eeg,
            .wants = "Which brain regions drive which",
            .advice = "This needs 16 or more channels, and works best with 20 or more people.",
            .sources = "atlas"},
        Aim{.has = eeg,
            .wants = "Which electrodes lead which",
            .advice = "The channels are referenced to their average.",
            .reference = "average"},
        Aim{.has = eeg,
            .wants = "How averaged responses are linked",
            .advice = "Each person's trials are averaged, as in the paper of Zhou et al.",
            .sample = SampleUnit::Averages},
        Aim{visits, "What drives what within a person", "Differences between people are kept apart.", Engine::Dynamics},
        Aim{visits, "What a treatment changes, or what leads to an outcome",
            "On the next page, mark the arm as fixed, and the outcome, above their columns.", Engine::Dynamics},
        Aim{visits, "How groups differ", "On the next page choose the groups, and later fit them jointly.",
            Engine::Dynamics},
        Aim{curves, "What drives what", "The data choose between effects in time and effects between whole curves."},
        Aim{curves, "How whole curves act on each other", "This is the model of Zhou et al.", Engine::Basis}};
    return all;
}

InputSettings withAim(InputSettings input, const Aim& aim) {
    input.sources = aim.sources;
    if (*aim.reference != 0) {
        input.reference = {aim.reference};
    }
    input.sample = aim.sample;
    return input;
}

} // namespace flingbn
