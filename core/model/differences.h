#pragma once

#include "core/model/edge.h"

#include <optional>
#include <string>
#include <vector>

// What a fit learns from how its effects vary between subjects.
namespace flingbn {

/// How one effect differs between two groups or conditions, or with a score.
struct Difference {
    enum class Measure {
        Slope,       ///< On the fitted scale.
        Correlation, ///< Partial, or lagged.
    };

    Edge edge;
    double probability = 0;     ///< That this arrow's effect differs.
    double linkProbability = 0; ///< That the link differs, whichever way it leads.
    bool sized = false;         ///< Otherwise only the other way has sizes, and the rest is empty.
    Measure measure = Measure::Slope;
    double effectA = 0; ///< With a score alone: at one standard deviation below its mean, and the next as far above.
    double effectB = 0;
    double change = 0; ///< From a to b; or for each unit of the score, in b beyond that in a if there are groups.
    double lower = 0;  ///< Its 95% interval.
    double upper = 0;
    std::vector<double> own; ///< Each subject's effect, shrunk towards their group's. Empty for an unlikely edge.
    std::optional<double> amongAll; ///< With more than two groups, the probability that it is not the same in all.
    bool operator==(const Difference&) const = default;
};

/// The subject that matters most to an arrow.
struct Influence {
    Edge edge;
    int subject = 0;
    double kept = 1; ///< The share of the arrow's probability that is left without them.
    bool operator==(const Influence&) const = default;
};

} // namespace flingbn
