#pragma once

#include "core/results/network_result.h"

#include <string>

// What the checks of direction found, in plain words.
namespace flingbn {

/// Of the links with a probability of 0.5 or more, other than those that were required.
struct DirectionTally {
    int links = 0;
    std::array<int, evidenceNames.size()> byEvidence = {};
    int conducted = 0;
    int bothWays = 0;

    int confirmed() const {
        return links - byEvidence[static_cast<int>(Evidence::None)] - byEvidence[static_cast<int>(Evidence::Assumed)];
    }
};

DirectionTally tallyDirections(const Fit& fit);

struct DirectionVerdict {
    enum class Standing {
        Sound,     ///< The assumptions held, and most directions are confirmed.
        Undecided, ///< They held, but most directions stay open.
        Doubtful,  ///< They failed, or were not checked.
    };

    Standing standing = Standing::Doubtful;
    std::string headline;
    std::string explanation;
};

/// The fit must have draws.
DirectionVerdict judgeDirections(const Fit& fit);

/// Why a link points the way it does, whichever way it is asked for: "Rain comes about 1 day before flow." `names` has
/// one for each variable.
std::string directionReason(const NetworkResult& result, const std::vector<std::string>& names, const TimeAxis& axis,
                            Edge pair);

/// For a table: "time order", "shape", "structure", "prior order", "no delay", "unconfirmed" or "unchecked", and
/// "assumed" for a required edge.
std::string evidenceWord(const NetworkResult& result, Edge edge);

/// "23 ms", "2 days", or "3 units of age" where the axis has no unit.
std::string durationText(double duration, const TimeAxis& axis);

} // namespace flingbn
