#include "core/model/free/updates.h"

#include "core/model/free/terms.h"
#include "core/numeric/distributions.h"

#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

struct Wishart {
    double freedom = 0;
    Matrix rate;
};

// With K = 1, T / priorFreedom has the gamma prior of the independent law's learned scales.
Wishart priorScaleGiven(const Model& model, const ChainState& state, int node) {
    const int components = model.components;
    const Node& own = state.nodes[node];
    Wishart given{components - 1 + 2 * model.priors.scaleShape +
                      priorFreedom(components, static_cast<int>(own.parents.size() + own.children.size())),
                  own.dispersion.shape};
    for (int k = 0; k < components; ++k) {
        given.rate(k, k) += 2 * model.priors.scaleRate / priorFreedom(components, 0);
    }
    for (const int c : own.children) {
        const Node& child = state.nodes[c];
        const auto slot = std::ranges::find(child.parents, node, &Parent::node) - child.parents.begin();
        const Matrix effect = blockOf(child.effects, static_cast<int>(slot));
        given.rate += sandwich(transposed(effect), child.dispersion.shape);
    }
    return given;
}

} // namespace

// The tail takes a Metropolis step to a neighbour. Then w ~ Gamma((nu + K) / 2, (nu + d) / 2).
double updateTails(const Model& model, ChainState& state, Random& random) {
    const Tails& tails = tailsOf(model);
    double logDensity = 0;
    for (Node& node : state.nodes) {
        Dispersion& dispersion = node.dispersion;
        const Vector distances = distancesOf(node.disturbances, dispersion.shape, model.subjectCount());
        double current = tails.logDensity(dispersion.tail, distances);
        const int step = 1 + random.below(3);
        if (const int other = dispersion.tail + (random.uniform() < 0.5 ? step : -step);
            other >= 0 && other < tails.count()) {
            if (const double proposed = tails.logDensity(other, distances); random.accept(proposed - current)) {
                dispersion.tail = other;
                current = proposed;
            }
        }
        logDensity += current + 0.5 * model.subjectCount() * logDeterminant(dispersion.shape);
        if (const double heaviness = tails.heaviness(dispersion.tail); heaviness > 0) {
            const double freedom = 1 / heaviness;
            std::ranges::transform(distances, dispersion.precisions[0], [&](double distance) {
                return 2 * random.gamma(0.5 * (freedom + model.components)) / (freedom + distance);
            });
        }
    }
    return logDensity;
}

// T ~ Wishart, with freedom from the node's Omega and from its effect on each child, and the rate
// R + Omega + the sum over children of B' Omega B.
double updatePriorScales(const Model& model, ChainState& state, Random& random) {
    const int components = model.components;
    double logDensity = -0.5 * state.edgeCount * components * components * std::log(2 * std::numbers::pi);
    for (int j = 0; j < model.nodeCount(); ++j) {
        Dispersion& dispersion = state.nodes[j].dispersion;
        const Wishart given = priorScaleGiven(model, state, j);
        dispersion.priorScale = drawWishart(given.freedom, given.rate, random);
        const int parents = static_cast<int>(state.nodes[j].parents.size());
        const double own = priorFreedom(components, parents);
        logDensity += 0.5 * ((given.freedom - components - 1) * logDeterminant(dispersion.priorScale) -
                             dot(given.rate.values(), dispersion.priorScale.values()) +
                             (own + (parents - 1) * components - 1) * logDeterminant(dispersion.shape) -
                             own * components * std::numbers::ln2) -
                      logGamma(0.5 * own, components);
    }
    return logDensity;
}

void settlePriorScale(const Model& model, ChainState& state, int node) {
    const Wishart given = priorScaleGiven(model, state, node);
    state.nodes[node].dispersion.priorScale = given.freedom * inverse(given.rate);
}

} // namespace flingbn
