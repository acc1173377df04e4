#include "core/sampler/start.h"

#include "core/model/law.h"
#include "core/model/law_start.h"
#include "core/model/law_updates.h"
#include "core/sampler/moves.h"
#include "core/sampler/order_search.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double hotShare = 0.15;
constexpr int reversalRounds = 60; // About five tries for each variable, and more in a small graph.

/// Sweeps that cool geometrically to 1. The hottest is a share of n K, the scale of a family's score.
Vector cooling(const Model& model, double hottestShare) {
    const int sweeps = model.components > 5 ? 8 : 12; // A family's score costs K^3.
    const double hottest = std::max(1.0, hottestShare * model.subjectCount() * model.components);
    Vector temperatures;
    for (int sweep = sweeps - 1; sweep >= 0; --sweep) {
        temperatures.push_back(std::pow(hottest, sweep / (sweeps - 1.0)));
    }
    return temperatures;
}

/// Where the law leaves the basis free, the search's Gaussian scores are blind to directions that only the tails can
/// tell.
void followTails(const Model& model, ChainState& state, Random& random, const Task& task) {
    if (!model.law->updates.fixesRotation()) {
        for (int round = 0; round < reversalRounds; ++round) {
            task.check();
            reverseEdges(model, state, random);
        }
        model.law->updates.update(model, state, random);
    }
}

void rotate(const Model& model, ChainState& state) {
    turnBasis(model, state, model.law->start.startingTurn(model, state));
    state.projected.project(model.curves, state.basis);
    for (Node& node : state.nodes) {
        model.law->start.resetDispersion(model, node);
    }
}

} // namespace

void setGraph(const Model& model, ChainState& state, const std::vector<std::vector<int>>& parents, Random& random) {
    for (int j = 0; j < model.measuredCount(); ++j) {
        Parents wanted(parents[j].size());
        std::ranges::transform(parents[j], wanted.begin(), [](int parent) { return Parent{parent}; });
        for (int cause = model.measuredCount(); cause < model.nodeCount(); ++cause) {
            if (!includes(wanted, cause)) {
                wanted.insert(wanted.begin(), {cause});
            }
        }
        if (!std::ranges::is_permutation(wanted, state.nodes[j].parents)) {
            model.law->start.startFamily(model, state, j, wanted, random);
        }
    }
}

void startAt(const Model& model, ChainState& state, const std::vector<std::vector<int>>& parents, Random& random) {
    setGraph(model, state, parents, random);
    rotate(model, state);
    model.law->start.startEffectPrior(model, state, random);
}

ChainState plainStart(const Model& model, const ModelData& data, Random& random) {
    ChainState state = emptyGraphState(model, data.basis, data.scores, data.frame.noiseVariance);
    state.effectVariance = model.priors.set == PriorSet::UnitFree ? 0.5 / model.components : 1;
    std::vector<std::vector<int>> required(model.nodeCount());
    for (int j = 0; j < model.nodeCount(); ++j) {
        required[j] = model.rules.requiredParents(j);
    }
    setGraph(model, state, required, random);
    rotate(model, state);
    return state;
}

void searchStart(const Model& model, ChainState& state, Random& random, const Task& task) {
    // The second search only has to follow the rotation, so it starts cooler.
    for (const double hottestShare : {hotShare, 0.02}) {
        setGraph(model, state, searchOrders(model, state, cooling(model, hottestShare), 0, random, task), random);
        rotate(model, state);
        if (!model.law->updates.fixesRotation()) {
            break;
        }
    }
    model.law->start.startEffectPrior(model, state, random);
    followTails(model, state, random, task);
}

std::vector<std::vector<int>> searchGraph(const Model& model, const ChainState& state, double surcharge, Random& random,
                                          const Task& task) {
    return searchOrders(model, state, cooling(model, hotShare), surcharge, random, task);
}

void searchAgain(const Model& model, ChainState& state, double surcharge, Random& random, const Task& task) {
    setGraph(model, state, searchGraph(model, state, surcharge, random, task), random);
    if (surcharge == 0) {
        followTails(model, state, random, task);
    }
}

} // namespace flingbn
