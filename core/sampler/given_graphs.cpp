#include "core/sampler/given_graphs.h"

#include "core/model/acyclic_graph.h"
#include "core/sampler/start.h"
#include "core/sampler/stored_draw.h"
#include "core/sampler/sweep.h"

#include <algorithm>

namespace flingbn {
namespace {

constexpr int runs = 2;
constexpr int settlingSweeps = 40;
constexpr int drawCount = 160;             // About as many as eight default chains store.
constexpr std::uint64_t stream = 1U << 29; // Clear of the chains' and the studies'.
constexpr double leastLink = 0.02;
constexpr double nearTie = 0.1;
constexpr double leastReverse = 0.1;

/// The surest edges go in first, so it is the doubtful ones that give way to avoid a cycle. Those that are about
/// equally sure take turns.
AcyclicGraph drawGraph(const EdgeRules& rules, const Grid<float>& probability, const std::vector<Edge>& edges,
                       Random& random) {
    AcyclicGraph graph(probability.rows(), rules);
    std::vector<std::pair<double, Edge>> ranked;
    ranked.reserve(edges.size());
    for (const Edge edge : edges) {
        ranked.emplace_back(probability(edge.from, edge.to) + nearTie * random.uniform(), edge);
    }
    std::ranges::sort(ranked, std::greater());
    for (const auto& [rank, likelier] : ranked) {
        const auto [from, to] = likelier;
        const double forward = probability(from, to);
        const double backward = probability(to, from);
        if (const double chance = random.uniform(); chance < forward + backward) {
            const Edge edge = chance < forward ? Edge{from, to} : Edge{to, from};
            if (!graph.add(edge) && probability(edge.to, edge.from) > leastReverse) {
                graph.add({edge.to, edge.from});
            }
        }
    }
    return graph;
}

} // namespace

std::vector<Draw> drawGivenGraphs(const Model& model, const ModelData& data, const Grid<float>& probability,
                                  std::uint64_t seed, const Task& task) {
    const EdgeRules rules = model.rules.withHidden(0);
    const std::vector<Edge> edges = likelierEdges(probability, leastLink);
    std::vector<Draw> draws(drawCount);
    task.forEach(runs, [&](int run) {
        Random random(seed, stream + run);
        ChainState state = plainStart(model, data, random);
        startAt(model, state, consensusGraph(probability, rules).parents(), random);
        Sweep sweep(model, Sweep::Graph::Held);
        sweep.tune(state);
        for (int iteration = -settlingSweeps; iteration < drawCount / runs; ++iteration) {
            task.check();
            if (iteration >= 0) {
                setGraph(model, state, drawGraph(rules, probability, edges, random).parents(), random);
            }
            sweep.run(state, random);
            if (iteration >= 0) {
                draws[iteration * runs + run] = drawOf(model, state);
            }
        }
    });
    return draws;
}

} // namespace flingbn
