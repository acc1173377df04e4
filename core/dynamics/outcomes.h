#pragma once

#include "core/dynamics/full_model.h"
#include "core/dynamics/information.h"

// An outcome depends on each variable's present value, on the traits, and where the data clearly ask for it on the
// subject's usual level too. Values and levels are the Kalman filter's, from all that was measured up to then
// (regression calibration in each risk set).
namespace flingbn::dynamics {

struct OutcomeModel {
    std::vector<RoleTerm> terms;
    Vector units; ///< For each term, what its coefficient is multiplied by to be stored in a draw.
    Estimate estimate;
    double cases = 0; ///< The events, or the subjects with an endpoint.
    Vector hazards;   ///< For an event, Breslow's estimate at each step of the lattice.
};

/// Cox's partial likelihood for an event, and a logistic or a linear regression for an endpoint. `curves` has every
/// variable.
std::vector<OutcomeModel> fitOutcomes(const FullModel& model, const CurveSet& curves, const Task& task);

} // namespace flingbn::dynamics
