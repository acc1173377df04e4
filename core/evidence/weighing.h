#pragma once

#include "core/evidence/delayed_links.h"

namespace flingbn {

/// The z-value beyond which residuals count as dependent on their cause.
constexpr double clearDependence = 2.5;

/// All that is known of one pair. Signed values are positive for `pair` as it is given.
struct Findings {
    Edge pair;
    double forward = 0; ///< The model's probabilities.
    double backward = 0;
    Timing timing;
    /// Of the residuals on the cause, for each direction. A test that could not be run is not passed.
    std::optional<double> dependenceForward = 0;
    std::optional<double> dependenceBackward = 0;
    double pooledShape = 0;
    double curved = 0;             ///< The log likelihood ratio if a curved effect fits best; otherwise 0.
    double skew = 0;               ///< The log likelihood ratio from the disturbances' skewness.
    bool compelledForward = false; ///< By the graph's other links.
    bool compelledBackward = false;
    bool assumed = false; ///< Prior knowledge rules out one direction.
};

/// Joins the findings into one probability for the direction, and names what confirms it.
LinkCheck weigh(Findings findings);

} // namespace flingbn
