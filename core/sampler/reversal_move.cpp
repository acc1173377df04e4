#include "core/model/family_law.h"
#include "core/model/law.h"
#include "core/sampler/moves.h"

#include <algorithm>
#include <utility>

// Weights fitted to one direction would veto the other, so they are summed out.
namespace flingbn {
namespace {

/// One end of the edge, with the parents proposed for it.
struct End {
    int node = 0;
    Parents parents;
    std::unique_ptr<FamilyProposal> proposal;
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

/// A measured parent and its child.
std::pair<Parent, int> drawEdge(const ChainState& state, int edgeCount, Random& random) {
    int index = random.below(edgeCount);
    for (int node = 0;; ++node) {
        for (const Parent& parent : state.nodes[node].parents) {
            if (!state.nodes[parent.node].hidden && index-- == 0) {
                return {parent, node};
            }
        }
    }
}

} // namespace

void reverseEdges(const Model& model, ChainState& state, Random& random) {
    End cause{.proposal = model.law->families.proposal(model, state)};
    End effect{.proposal = model.law->families.proposal(model, state)};
    // No reversal changes the number of edges, so the number of tries may depend on it.
    const int edgeCount = state.edgeCount - model.hiddenEdgeCount();
    for (int tries = std::min(edgeCount, 1 + model.measuredCount() / 12); tries > 0; --tries) {
        const auto [parent, child] = drawEdge(state, edgeCount, random);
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
        const double first = cause.proposal->propose(cause.node, cause.parents, random);
        if (random.accept(first + effect.proposal->propose(effect.node, effect.parents, random))) {
            cause.proposal->adopt(state);
            effect.proposal->adopt(state);
        }
    }
}

} // namespace flingbn
