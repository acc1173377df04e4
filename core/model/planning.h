#pragma once

#include "core/model/edge.h"

#include <vector>

namespace flingbn {

/// A study like the fitted one, but larger.
struct StudyDesign {
    int subjects = 1; ///< So many times the subjects,
    int visits = 1;   ///< who are seen so many times as often over the same time.
    double power = 0; ///< The share of the simulated studies in which the arrow is sure.
};

/// What it would take to be sure of an arrow, if it is real.
struct Planning {
    static constexpr int studies = 10; ///< Of each design.
    static constexpr double enoughPower = 0.8;

    Edge edge;
    int subjects = 0;                 ///< In the fit.
    std::vector<StudyDesign> designs; ///< The present one first. Far larger ones than suffice are not tried.
};

} // namespace flingbn
