#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

// An earlier run as the recipe for another.
namespace flingbn {

struct Recipe {
    InputSettings input; ///< With its files where they are now.
    FitSettings settings;
    std::string group;
    Contrast groups; ///< Of a comparison.
    double heldOut = 0;
    std::map<std::string, std::string> checksums;
    std::optional<Analysis> earlier;
};

/// Whether the path is an analysis or a run's summary.json. An output folder is none, since it may hold data too.
bool isRecipe(const std::string& path);
Recipe readRecipe(const std::string& path, const Task& task = {});

/// A sentence each for the inputs, the settings and the sure arrows in which the current fit differs from the recipe's.
std::vector<std::string> changesSince(const Recipe& recipe, const Analysis& analysis);

} // namespace flingbn
