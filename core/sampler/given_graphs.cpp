#include "core/sampler/given_graphs.h"

#include "core/model/acyclic_graph.h"
#include "core/sampler/start.h"
#include "core/sampler/stored_draw.h"
#include "core/sampler/sweep.h"

namespace flingbn {
namespace {

constexpr int warmup = 50;
constexpr int drawCount = 160;             // As many as eight default chains store.
constexpr std::uint64_t stream = 1U << 29; // Clear of the chains' and the studies'.
constexpr double leastLink = 0.02;

/// The surest edges go in first, so it is the doubtful ones that give way to avoid a cycle.
AcyclicGraph drawGraph(const Model& model, const Grid<float>& probability, const std::vector<Edge>& edges,
                       Random& random) {
    AcyclicGraph graph(model.nodeCount(), model.rules);
    for (const auto [from, to] : edges) {
        const double forward = probability(from, to);
        const double backward = probability(to, from);
        if (const double chance = random.uniform(); chance < forward + backward) {
            const Edge edge = chance < forward ? Edge{from, to} : Edge{to, from};
            if (!graph.add(edge) && probability(edge.to, edge.from) > 0.1) {
                graph.add({edge.to, edge.from});
            }
        }
    }
    return graph;
}

} // namespace

std::vector<Draw> drawGivenGraphs(const Model& model, const ModelData& data, const Grid<float>& probability,
                                  std::uint64_t seed, const Task& task) {
    Random random(seed, stream);
    ChainState state = plainStart(model, data, random);
    startAt(model, state, consensusGraph(probability, model.rules).parents(), random);
    const std::vector<Edge> edges = likelierEdges(probability, leastLink);
    Sweep sweep(model, Sweep::Graph::Held);
    sweep.tune(state);
    std::vector<Draw> draws;
    for (int iteration = 0; iteration < warmup + drawCount; ++iteration) {
        task.check();
        if (iteration >= warmup) {
            setGraph(model, state, drawGraph(model, probability, edges, random).parents(), random);
        }
        sweep.run(state, random);
        if (iteration >= warmup) {
            draws.push_back(drawOf(model, state));
        }
    }
    return draws;
}

} // namespace flingbn
