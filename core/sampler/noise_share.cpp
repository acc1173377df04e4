#include "core/sampler/noise_share.h"

#include "core/model/gaussian_terms.h"
#include "core/model/law.h"

#include <numeric>

namespace flingbn {

double noiseShare(const Model& model, const ChainState& state, int node) {
    const Node& own = state.nodes[node];
    double share = 0;
    for (int k = 0; k < model.components; ++k) {
        const double* gram = state.projected.gram(node)[packedIndex(k, k)];
        const double information = std::accumulate(gram, gram + model.subjectCount(), 0.0) / model.subjectCount();
        share += 1 / (1 + model.law->terms.variance(own.dispersion, k) * information / own.noiseVariance);
    }
    return share / model.components;
}

bool blurred(const Model& model, const ChainState& state) {
    constexpr double leastNoiseShare = 0.07;
    double sum = 0;
    for (int j = 0; j < model.measuredCount(); ++j) {
        sum += noiseShare(model, state, j);
    }
    return sum / model.measuredCount() >= leastNoiseShare;
}

} // namespace flingbn
