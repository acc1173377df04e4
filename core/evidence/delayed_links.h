#pragma once

#include "core/evidence/time_order.h"
#include "core/model/edge_rules.h"
#include "core/pilot/model_data.h"

#include <map>

namespace flingbn {

/// The z-value from which time order decides a link that the model has found.
constexpr double decisiveOrder = 2.5;

/// What time says about one pair, with the lower index as `from`.
struct Timing {
    bool scalp = false;      ///< Both are electrodes, and one source reaches many of those at once.
    bool meaningful = false; ///< Whether single time points tell anything; see Leftovers.
    Precedence precedence;   ///< With the effect's other delayed causes held fixed. Zero unless meaningful.
    double added = 0;        ///< The chance that it alone establishes an edge, among so many pairs.
    bool indirect = false;   ///< It had a clear order, which other causes account for.
    LagProfile profile;
};

/// The timing of each of `links`, and of any other pair that time order establishes. `model` has the edge
/// probabilities.
std::map<Edge, Timing> timeLinks(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                 const std::vector<Edge>& links, const Task& task);

} // namespace flingbn
