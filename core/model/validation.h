#pragma once

#include "core/model/edge.h"

#include <vector>

// How a fit's network fared on subjects that it had not seen.
namespace flingbn {

/// A mean over people, with its 95% interval.
struct Bounded {
    double mean = 0;
    double lower = 0;
    double upper = 0;
    bool operator==(const Bounded&) const = default;
};

struct TestedArrow {
    Edge edge;
    double probability = 0;
    Bounded share; ///< The multiple of the saved effect that suits the new subjects best.
    Bounded gain;  ///< What the saved effect adds to the log density of a new subject.
    bool operator==(const TestedArrow&) const = default;

    bool borneOut() const { return share.lower > 0 && gain.mean > 0; }
};

struct Validation {
    int subjects = 0;
    double heldOut = 0; ///< Their share of the study, or 0 if they came from other files.
    std::vector<TestedArrow> arrows;
    Bounded overNone;     ///< The whole network's gain over one without arrows,
    Bounded overReversed; ///< and over itself with each arrow between two curves reversed.
    bool operator==(const Validation&) const = default;
};

} // namespace flingbn
