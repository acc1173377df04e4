#include "core/sampler/updates.h"

#include <algorithm>
#include <cmath>
#include <numbers>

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
    for (int j = 0; j < model.nodeCount(); ++j) {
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

// Each edge is weak or not in proportion to the density of its effects under the two slabs. Then
// gamma ~ IG(a + K^2 edges / 2, b + the sum of the squared effects over their slabs / 2).
double updateEffectVariance(const Model& model, ChainState& state, Random& random) {
    const int components = model.components;
    const double share = model.weakShare();
    const double ratio = model.priors.weakRatio;
    const double weakLogOdds = std::log(share / (1 - share)) - 0.5 * components * components * std::log(ratio);
    double scale = model.priors.effectScale;
    double logDensity = state.edgeCount * std::log(1 - share);
    for (Node& node : state.nodes) {
        for (int slot = 0; slot < std::ssize(node.parents); ++slot) {
            double squares = 0;
            for (int k = 0; k < components; ++k) {
                const std::span<const double> row = node.effects.row(k).subspan(slot * components, components);
                squares += dot(row, row);
            }
            const double logOdds = weakLogOdds - 0.5 * squares / state.effectVariance * (1 / ratio - 1);
            Parent& parent = node.parents[slot];
            parent.weak = random.uniform() * (1 + std::exp(-logOdds)) < 1;
            scale += 0.5 * squares / model.slab(parent);
            logDensity += parent.weak ? weakLogOdds : 0;
        }
    }
    const double count = 1.0 * state.edgeCount * components * components;
    const double shape = model.priors.effectShape + 0.5 * count;
    state.effectVariance = random.inverseGamma(shape, scale);
    return logDensity - (shape + 1) * std::log(state.effectVariance) - scale / state.effectVariance -
           0.5 * count * std::log(2 * std::numbers::pi);
}

} // namespace flingbn
