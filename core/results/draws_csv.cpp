#include "core/results/draws_csv.h"

#include "core/base/number_text.h"
#include "core/io/csv_field.h"
#include "core/posterior/edges.h"

#include <algorithm>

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

// [iteration, edge]
Grid<char> presence(const Chain& chain, const std::vector<Edge>& sortedEdges) {
    Grid<char> present(static_cast<int>(chain.trace.size()), static_cast<int>(sortedEdges.size()), '0');
    for (const EdgeSpell& spell : chain.spells) {
        const auto found = std::ranges::lower_bound(sortedEdges, spell.edge);
        if (found == sortedEdges.end() || *found != spell.edge) {
            continue;
        }
        for (int i = std::max(0, spell.first); i < std::min(spell.end, present.rows()); ++i) {
            present(i, static_cast<int>(found - sortedEdges.begin())) = '1';
        }
    }
    return present;
}

} // namespace

std::string drawsCsv(const Fit& fit) {
    std::vector<Edge> edges =
        applyThreshold(summariseEdges(fit, Reading::ModelAlone).probability, leastDrawnProbability).arrows;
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
        const Grid<char> present = presence(chain, edges);
        for (int i = 0; i < length; ++i) {
            const int iteration = fit.settings.warmup() + i;
            const TracePoint& point = chain.trace[iteration];
            text += std::to_string(written + 1) + "," + std::to_string(i + 1) + "," +
                    std::to_string(written * length + i + 1);
            for (const float value : {point.logPosterior, point.edgeCount, point.effectSize, point.noise}) {
                text += "," + significantText(value, 9);
            }
            for (const char flag : present.row(iteration)) {
                text += {',', flag};
            }
            text += '\n';
        }
        ++written;
    }
    return text;
}

} // namespace flingbn
