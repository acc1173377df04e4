#pragma once

#include "core/data/input_settings.h"
#include "core/model/fit_settings.h"

#include <span>

namespace flingbn {

/// What a user has and wants to know, and the settings that follow.
struct Aim {
    const char* has = "";
    const char* wants = "";
    const char* advice = ""; ///< What to do on the next pages.
    Engine engine = Engine::Automatic;
    const char* sources = "";
    const char* reference = "";
    SampleUnit sample = SampleUnit::Guess;
};

/// Those of one kind of data stand together. The first sets nothing.
std::span<const Aim> aims();

InputSettings withAim(InputSettings input, const Aim& aim);

} // namespace flingbn
