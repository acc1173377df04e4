#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"
#include "core/numeric/random.h"

#include <array>
#include <vector>

namespace flingbn {

struct DelayedEffect {
    Edge edge;
    int lag = 1;         ///< In steps.
    double strength = 0; ///< On the effect's next change, for each standard deviation of the cause.
};

/// Variables that follow their own last two values and their causes' recent past, as physical and living systems do.
/// Their curves lie in no small basis, and the paper's law does not hold for them.
struct Dynamics {
    std::vector<int> order;                    ///< Causes come before their effects.
    std::vector<std::array<double, 2>> memory; ///< For each variable, the weights of its last two values.
    std::vector<DelayedEffect> effects;
};

/// A memory that gives a rhythm of so many cycles in a step.
std::array<double, 2> rhythm(double cyclesPerStep, double persistence);

/// For each variable, its values [subject, step] with mean square 1. Some subjects' curves are livelier than others'.
std::vector<Grid<double>> runDynamics(const Dynamics& dynamics, int subjects, int steps, Random& random);

} // namespace flingbn
