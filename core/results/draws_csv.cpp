#include "core/results/draws_csv.h"

#include "core/base/number_text.h"
#include "core/io/csv_field.h"
#include "core/model/checked.h"
#include "core/numeric/random.h"
#include "core/posterior/edges.h"
#include "core/results/network_result.h"

#include <algorithm>
#include <set>

namespace flingbn {
namespace {

// Brackets and commas in a name would be read as part of the index, so such variables go by their numbers.
std::vector<std::string> indexNames(const std::vector<Variable>& variables) {
    const bool plain = std::ranges::all_of(
        variables, [](const Variable& variable) { return variable.name.find_first_of("[],") == std::string::npos; });
    std::vector<std::string> names;
    names.reserve(variables.size());
    for (const Variable& variable : variables) {
        names.push_back(plain ? variable.name : std::to_string(names.size() + 1));
    }
    return names;
}

/// The checks turn or add an edge with some chance, so each draw gets its share of that.
void applyChecks(std::set<Edge>& graph, const std::vector<Edge>& pairs, const std::vector<LinkCheck>& links,
                 Random& random) {
    for (const Edge pair : pairs) {
        const LinkCheck* const found = checkOf(links, pair);
        const LinkCheck check = found != nullptr ? *found : LinkCheck{.edge = pair, .trust = 0.5};
        const bool added = random.uniform() < check.added;
        if (added || ((graph.contains(pair) || graph.contains(reversed(pair))) && random.uniform() >= check.trust)) {
            std::erase_if(graph, [=](Edge edge) { return unordered(edge) == pair; });
            graph.insert(added || random.uniform() < check.lean ? check.edge : reversed(check.edge));
        }
    }
}

/// The graph at each iteration, as the fit reports it.
std::vector<std::set<Edge>> graphsOf(const Fit& fit, const Chain& chain, const std::vector<Edge>& pairs) {
    std::vector<std::set<Edge>> graphs(chain.trace.size());
    for (const EdgeSpell& spell : chain.spells) {
        for (int i = std::max(0, spell.first); i < std::min<int>(spell.end, std::ssize(graphs)); ++i) {
            graphs[i].insert(spell.edge);
        }
    }
    if (!fit.dynamics && checkingOf(fit) != Checking::NotAsked) {
        Random random(fit.settings.seed, chain.number);
        const std::vector<LinkCheck> links = fit.checks ? fit.checks->links : std::vector<LinkCheck>();
        std::ranges::for_each(graphs, [&](std::set<Edge>& graph) { applyChecks(graph, pairs, links, random); });
    }
    return graphs;
}

} // namespace

std::string drawsCsv(const Fit& fit) {
    const EdgeSummary summary = summariseEdges(fit);
    std::vector<Edge> edges = applyThreshold(summary.probability, leastDrawnProbability).arrows;
    std::ranges::sort(edges);
    const std::vector<std::string> names = indexNames(fit.variables);
    std::vector<std::string> header = {".chain",     ".iteration",  ".draw", "log_posterior",
                                       "edge_count", "effect_size", "noise"};
    for (const Edge edge : edges) {
        header.push_back("edge[" + names[edge.from] + "," + names[edge.to] + "]");
    }
    int length = 0;
    for (const Chain& chain : fit.chains) {
        length = std::max(length, fit.keptIterations(chain));
    }

    std::string text = csvLine(header);
    int written = 0;
    for (const Chain& chain : fit.chains) {
        if (fit.keptIterations(chain) < length) {
            continue;
        }
        const std::vector<std::set<Edge>> graphs = graphsOf(fit, chain, summary.pairs);
        for (int i = 0; i < length; ++i) {
            const int iteration = fit.settings.warmup() + i;
            const TracePoint& point = chain.trace[iteration];
            text += std::to_string(written + 1) + "," + std::to_string(i + 1) + "," +
                    std::to_string(written * length + i + 1);
            for (const float value : {point.logPosterior, point.edgeCount, point.effectSize, point.noise}) {
                text += "," + significantText(value, 9);
            }
            for (const Edge edge : edges) {
                text += graphs[iteration].contains(edge) ? ",1" : ",0";
            }
            text += '\n';
        }
        ++written;
    }
    return text;
}

} // namespace flingbn
