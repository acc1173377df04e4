#pragma once

#include "core/base/task.h"
#include "core/model/chain_state.h"
#include "core/numeric/random.h"

namespace flingbn {

/// Searches again during warm-up, where noise blurs the scores. Blur makes a cause's neighbours look like causes too,
/// and scores drawn under those false edges then confirm them. So the first of these searches keeps only the strongest
/// edges, and each later one charges less for an edge, as the scores sharpen. The last charges nothing extra.
class Pruning {
public:
    explicit Pruning(const FitSettings& settings);

    /// Call before each iteration. After warm-up it does nothing.
    void step(int iteration, const Model& model, ChainState& state, Random& random, const Task& task);

private:
    int period_; ///< Iterations between searches, or 0 if there are none.
};

} // namespace flingbn
