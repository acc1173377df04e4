#include "core/model/independent/updates.h"

#include <cmath>
#include <numbers>

namespace flingbn {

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
