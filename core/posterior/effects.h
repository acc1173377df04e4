#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"
#include "core/posterior/basis.h"

#include <vector>

namespace flingbn {

/// A direct effect as a function of two times: the change in the effect at time t is the average over s of
/// surface(t, s) times the change in the cause at s. In the effect's units for each unit of the cause, both
/// as Fit::fittedUnit gives them.
struct EffectSurface {
    std::vector<double> times;
    Grid<double> mean;  ///< [effect's time, cause's time], over the draws that have the edge.
    Grid<double> lower; ///< Pointwise 95% credible limits.
    Grid<double> upper;
    int draws = 0; ///< How many stored draws have the edge. With none, the grids are empty.
};

EffectSurface effectSurface(const Fit& fit, Edge edge, int points = 41, Reading reading = Reading::Checked);

/// Raise one variable's curve by `amount`, in its fitted unit, from `start` to `end`.
struct Intervention {
    int variable = 0;
    double start = 0;
    double end = 1;
    double amount = 1;
    int level = 1; ///< The value that a trait with several is switched to, from its first.
};

struct Response {
    int variable = 0;
    double descendantProbability = 0; ///< The share of draws in which a directed path leads here.
    Band change;                      ///< In the variable's units, over all draws.
};

struct WhatIf {
    std::vector<double> times;
    Band applied;                    ///< The part of the raise that the engine can represent.
    std::vector<Response> responses; ///< Every variable that descends in some draw, the most probable first.
};

/// The expected total effects of an intervention, by the engine that made the fit. Throws an Error if its interval
/// misses the fitted times.
WhatIf whatIf(const Fit& fit, const Intervention& intervention, int points = 101, Reading reading = Reading::Checked);

} // namespace flingbn
