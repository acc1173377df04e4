#pragma once

#include "core/dynamics/mode.h"
#include "core/pilot/model_data.h"

#include <string>

// Subjects may each hold their own amount of some shape: a trend, a weekly rhythm that begins on their own weekday, or
// the mean curves' slopes if they are early or late. Variables that share such a shape would seem to drive each other.
// A model of all variables would take it for just that, so the shapes are looked for in each variable alone.
namespace flingbn::dynamics {

/// The model of one or two variables, roughly, with as many lags as are cheap.
Mode fitQuickly(const Panel& panel, const Task& task);

/// Puts into a panel the shapes that its variables together clearly hold, by the score test of a random effect, and
/// returns their names. The panel is of these variables and subjects of `placed`, which comes from the data's curves.
std::vector<std::string> addOwnShapes(Panel& panel, const ModelData& data, const CurveSet& placed,
                                      const Lattice& lattice, std::span<const int> variables,
                                      std::span<const int> subjects, const Task& task);

} // namespace flingbn::dynamics
