#include "core/sampler/parent_walk.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

namespace flingbn {
namespace {

Vector inverseSquares(const Rows& rows) {
    Vector result(rows.count());
    for (int k = 0; k < rows.count(); ++k) {
        result[k] = 1 / (kernels().dot(rows.view(k), rows.view(k)) + 1e-300);
    }
    return result;
}

} // namespace

ParentWalk::ParentWalk(const Model& model, Steps steps)
    : model_(model), steps_(steps), weakChance_(model.weakShare() > 0 ? 0.4 : 0),
      chances_(model.nodeCount(), model.nodeCount()), totals_(chances_) {
    for (int node = 0; node < model.nodeCount(); ++node) {
        setWeights(node, Vector(model.nodeCount(), 1));
    }
}

void ParentWalk::setWeights(int node, Vector weights) {
    for (int candidate = 0; candidate < model_.nodeCount(); ++candidate) {
        // A node stands for "no proposal" in its own list, and keeps the total above zero.
        weights[candidate] *= candidate != node && model_.rules.allows(candidate, node) ? 1 : 1e-12;
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::ranges::transform(weights, chances_.row(node).begin(), [=](double weight) { return weight / total; });
    std::partial_sum(chances_.row(node).begin(), chances_.row(node).end(), totals_.row(node).begin());
}

void ParentWalk::tune(const ChainState& state) {
    const int count = model_.nodeCount();
    const int components = model_.components;
    std::vector<Vector> scoreSizes;
    scoreSizes.reserve(count);
    for (const Node& node : state.nodes) {
        scoreSizes.push_back(inverseSquares(node.scores));
    }
    Matrix cross(components, components);
    for (int j = 0; j < count; ++j) {
        const Node& node = state.nodes[j];
        const Vector sizes = inverseSquares(node.disturbances);
        Vector strength(count);
        for (int candidate = 0; candidate < count; ++candidate) {
            kernels().cross(node.disturbances, state.nodes[candidate].scores, &cross(0, 0));
            std::ranges::for_each(cross.values(), [](double& value) { value *= value; });
            strength[candidate] = dot(sizes, cross * scoreSizes[candidate]);
        }
        for (const int descendant : state.withDescendants(j)) {
            strength[descendant] = 0;
        }
        std::vector<int> ranked(count);
        std::iota(ranked.begin(), ranked.end(), 0);
        std::ranges::stable_sort(ranked, std::greater(), [&](int candidate) { return strength[candidate]; });
        Vector weights(count);
        for (int rank = 0; rank < count; ++rank) {
            weights[ranked[rank]] = 1.0 / count + (node.hasParent(ranked[rank]) ? 0.15 : 1 / (rank + 2.0));
        }
        setWeights(j, std::move(weights));
    }
}

Parent ParentWalk::drawCandidate(int node, Random& random) const {
    const std::span<const double> totals = totals_.row(node);
    const auto found = std::lower_bound(totals.begin(), totals.end() - 1, random.uniform());
    return {static_cast<int>(found - totals.begin()), random.uniform() < weakChance_};
}

double ParentWalk::chanceOf(int node, Parent parent) const {
    return chances_(node, parent.node) *
           (parent.weak ? weakChance_ / model_.weakShare() : (1 - weakChance_) / (1 - model_.weakShare()));
}

Parents ParentWalk::run(const ChainState& state, int node, int mostParents, const LogEvidence& logEvidence,
                        Random& random) const {
    const std::vector<int> line = state.withDescendants(node);
    Parents parents = state.nodes[node].parents;
    const int otherEdges = state.edgeCount - static_cast<int>(parents.size());
    std::optional<double> current;
    for (int step = 0; step < steps_.count; ++step) {
        const int size = static_cast<int>(parents.size());
        const bool swaps = random.uniform() < steps_.swapShare;
        const bool adds = swaps || random.uniform() < 0.5;
        const bool deletes = swaps || !adds;
        Parents proposed = parents;
        double logRatio = 0;
        if (deletes) {
            const int slot = random.below(size);
            if (size == 0 || model_.rules.demands(parents[slot].node, node)) {
                continue;
            }
            proposed.erase(proposed.begin() + slot);
            logRatio +=
                std::log(chanceOf(node, parents[slot]) * size) - model_.addedEdgeLogPrior(otherEdges + size - 1);
        }
        if (adds) {
            const Parent added = drawCandidate(node, random);
            if (std::ssize(proposed) >= mostParents || !model_.rules.allows(added.node, node) ||
                includes(parents, added.node) || std::ranges::count(line, added.node) > 0) {
                continue;
            }
            proposed.push_back(added);
            const int grown = static_cast<int>(proposed.size());
            logRatio -= std::log(chanceOf(node, added) * grown) - model_.addedEdgeLogPrior(otherEdges + grown - 1);
        }
        current = current ? *current : logEvidence(parents, -std::numeric_limits<double>::infinity());
        const double needed = *current - logRatio + std::log(random.uniform());
        if (const double evidence = logEvidence(proposed, needed); evidence > needed) {
            parents = std::move(proposed);
            current = evidence;
        }
    }
    return parents;
}

} // namespace flingbn
