#pragma once

#include "app/cli/verb.h"
#include "core/data/input_settings.h"
#include "core/jobs/recipe.h"

namespace flingbn::cli {

/// Declares INPUT... and every reading and preparation flag. `settings` must outlive the parse.
void declareInputOptions(Verb& verb, InputSettings& settings);

/// `base`, such as a settings file gives, with whatever `typed` sets put in its place.
InputSettings overridden(const InputSettings& base, const InputSettings& typed);

/// Throws a UsageError if `out` is one of the inputs.
void refuseOverwritingInput(const InputSettings& settings, const std::string& out);

/// If the first input is a recipe, puts its settings under those typed, and its inputs too unless others follow.
std::optional<Recipe> takeRecipe(InputSettings& typed, const Task& task);

} // namespace flingbn::cli
