#include "core/sampler/updates.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

// lambda_k ~ Gamma(L / 2, roughness / 2) between its neighbours. Slice sampling of its logarithm stays exact far out
// in the tails, where inverting the distribution function does not.
void updateSmoothing(const Model& model, ChainState& state, Random& random) {
    Vector& smoothing = state.smoothing;
    for (int k = 0; k < model.components; ++k) {
        const double roughness = model.curves.roughnessOf(state.basis.row(k));
        const auto logDensity = [&](double x) {
            return 0.5 * (model.curves.splineCount() * x - roughness * std::exp(x));
        };
        double low = std::log(k + 1 < model.components ? smoothing[k + 1] : model.priors.smoothingLow);
        double high = std::log(k > 0 ? smoothing[k - 1] : model.priors.smoothingHigh);
        const double current = std::log(smoothing[k]);
        const double level = logDensity(current) + std::log(random.uniform());
        for (int attempt = 0; attempt < 100; ++attempt) {
            const double x = std::lerp(low, high, random.uniform());
            if (logDensity(x) >= level) {
                smoothing[k] = std::exp(x);
                break;
            }
            (x < current ? low : high) = x;
        }
    }
}

// sigma_j ~ IG(a + observations / 2, b + residual sum of squares / 2)
double updateNoise(const Model& model, ChainState& state, Random& random) {
    Rows residual(model.components, model.subjectCount());
    double logDensity = 0;
    for (int j = 0; j < model.measuredCount(); ++j) {
        Node& node = state.nodes[j];
        const ReducedVariable& data = model.curves.variables[j];
        state.projected.residual(j, node.scores, residual);
        const double squares =
            data.squares - kernels().dot(node.scores, state.projected.values(j)) - kernels().dot(node.scores, residual);
        const double shape = model.priors.noiseShape + 0.5 * data.observations;
        const double scale = model.priors.noiseScale + 0.5 * std::max(squares, 1e-14 * data.squares);
        node.noiseVariance = random.inverseGamma(shape, scale);
        logDensity -= (shape + 1) * std::log(node.noiseVariance) + scale / node.noiseVariance;
    }
    return logDensity;
}

} // namespace flingbn
