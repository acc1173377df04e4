#include "core/sampler/noise_share.h"

#include "core/model/law.h"

#include <numeric>

namespace flingbn {

double noiseShare(const Model& model, const ChainState& state, int node) {
    const Node& own = state.nodes[node];
    double share = 0;
    for (int k = 0; k < model.components; ++k) {
        const double* gram = state.projected.gram(node)[packedIndex(k, k)];
        const double information = std::accumulate(gram, gram + model.subjectCount(), 0.0) / model.subjectCount();
        share += 1 / (1 + model.law->variance(own.spread, k) * information / own.noiseVariance);
    }
    return share / model.components;
}

} // namespace flingbn
