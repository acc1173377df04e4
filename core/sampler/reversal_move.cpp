#include "core/sampler/moves.h"
#include "core/sampler/node_regression.h"

#include <algorithm>
#include <cmath>
#include <utility>

// Labels fitted to one direction would veto the other, so they are summed out. The two nodes' new effects are proposed
// from Gaussian regressions, and the acceptance ratio corrects each Gaussian to its mixture.
namespace flingbn {
namespace {

/// One end of the edge, with the parents proposed for it.
struct End {
    int node = 0;
    Parents parents;
    NodeRegression regression;
    Matrix effects;
};

bool obeysRules(const Model& model, const ChainState& state, const End& end) {
    const auto allowed = [&](Parent parent) { return model.rules.allows(parent.node, end.node); };
    const auto spared = [&](Parent parent) {
        return !model.rules.demands(parent.node, end.node) || includes(end.parents, parent.node);
    };
    return std::ssize(end.parents) <= model.rules.maxParents() && std::ranges::all_of(end.parents, allowed) &&
           std::ranges::all_of(state.nodes[end.node].parents, spared);
}

/// Whether `end` would be its own ancestor. Any new cycle passes through one of the two ends.
bool onCycle(const ChainState& state, const End& end, const End& other) {
    std::vector<char> seen(state.nodes.size());
    Parents waiting = end.parents;
    while (!waiting.empty()) {
        const int node = waiting.back().node;
        waiting.pop_back();
        if (node == end.node) {
            return true;
        }
        if (std::exchange(seen[node], 1) == 0) {
            const Parents& parents = node == other.node ? other.parents : state.nodes[node].parents;
            waiting.insert(waiting.end(), parents.begin(), parents.end());
        }
    }
    return false;
}

/// The log of the disturbances' density under the rescaled mixtures over that under the regression's Gaussians.
double logCorrection(const Model& model, const Node& node, const NodeRegression& regression, const Rows& disturbances) {
    double sum = 0;
    for (int k = 0; k < model.components; ++k) {
        Mixture mixture = node.mixtures[k];
        mixture.rescale(regression.factor(k), model.priors);
        const double variance = regression.variance(k);
        sum += kernels().mixtureLogDensity(disturbances[k], model.subjectCount(), mixture.view()) +
               0.5 * (model.subjectCount() * std::log(variance) +
                      kernels().dot(disturbances.view(k), disturbances.view(k)) / variance);
    }
    return sum;
}

/// Draws an end's new effects, and returns its part of the log acceptance ratio.
double propose(const Model& model, const ChainState& state, End& end, Random& random) {
    const Node& node = state.nodes[end.node];
    NodeRegression& regression = end.regression;
    regression.reset(end.node);
    const double before = regression.select(node.parents) + logCorrection(model, node, regression, node.disturbances);
    const double evidence = regression.select(end.parents);
    end.effects = regression.drawEffects(random);
    Rows disturbances = node.scores;
    state.applyEffects(regression.parents(), end.effects, Store::Subtract, disturbances);
    return evidence + logCorrection(model, node, regression, disturbances) - before;
}

/// A parent and its child.
std::pair<Parent, int> drawEdge(const ChainState& state, Random& random) {
    int index = random.below(state.edgeCount);
    int node = 0;
    for (; index >= std::ssize(state.nodes[node].parents); ++node) {
        index -= static_cast<int>(state.nodes[node].parents.size());
    }
    return {state.nodes[node].parents[index], node};
}

} // namespace

void reverseEdges(const Model& model, ChainState& state, Random& random) {
    End cause{.regression = NodeRegression(model, state, NodeRegression::Errors::Equal)};
    End effect = cause;
    // No reversal changes the number of edges, so the number of tries may depend on it.
    for (int tries = std::min(state.edgeCount, 1 + model.nodeCount() / 12); tries > 0; --tries) {
        const auto [parent, child] = drawEdge(state, random);
        cause.node = parent.node;
        effect.node = child;
        cause.parents = state.nodes[parent.node].parents;
        effect.parents = state.nodes[child].parents;
        std::erase(effect.parents, parent);
        if (random.uniform() < 0.5) {
            std::swap(cause.parents, effect.parents);
        }
        cause.parents.push_back({child, parent.weak});
        if (!obeysRules(model, state, cause) || !obeysRules(model, state, effect) || onCycle(state, cause, effect) ||
            onCycle(state, effect, cause)) {
            continue;
        }
        const double first = propose(model, state, cause, random);
        if (random.accept(first + propose(model, state, effect, random))) {
            for (End* end : {&cause, &effect}) {
                adopt(model, state, end->node, end->regression, std::move(end->effects));
            }
        }
    }
}

} // namespace flingbn
