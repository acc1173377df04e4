#pragma once

#include "core/dynamics/likelihood.h"

namespace flingbn::dynamics {

/// The prior under which the full model is fitted is weak, and serves to keep its mode inside the parameter space.
/// Effects are standard normal where there are many values, and each variance has the density v^(1/2) (Chung et al.
/// 2013).
constexpr double boundaryPower = 0.5;
/// The precision of the coefficients of traits and inputs, which may be many times the spread within a subject.
constexpr double rolePrecision = 0.01;

struct Mode {
    Parameters parameters;
    Likelihood likelihood;
    bool reached = true; ///< Otherwise the climb ran out of steps.
};

/// Those of A, Q, S and R.
int parameterCount(int variables, int lags);

/// Variables that do not act on each other.
Parameters plainParameters(const Panel& panel);

/// What a climb may move. The rest stays as it is.
struct Freedom {
    Grid<char> effects;   ///< [effect, cause]; all of them if it is empty.
    bool sameTime = true; ///< The covariances of the innovations.
};

/// Enough for a model that fits, and for comparing others.
constexpr int roughSteps = 30;

/// Climbs by L-BFGS from parameters that are stationary, and reports each step. How many it needs is not known.
Mode findMode(const Panel& panel, Parameters start, const Freedom& free, const Task& task, int mostSteps = 300);

} // namespace flingbn::dynamics
