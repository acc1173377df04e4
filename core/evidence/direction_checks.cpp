#include "core/evidence/direction_checks.h"

#include "core/evidence/compelled.h"
#include "core/evidence/curvature.h"
#include "core/evidence/independence.h"
#include "core/evidence/pooled_shape.h"
#include "core/evidence/skew.h"
#include "core/evidence/weighing.h"
#include "core/model/checked.h"
#include "core/numeric/distributions.h"

#include <algorithm>

namespace flingbn {
namespace {

/// Rarer links are not worth the tests.
constexpr double leastLink = 0.1;
/// The chance that a data set which meets the assumptions is reported to break them.
constexpr double falseAlarms = 0.01;

} // namespace

DirectionChecks checkDirections(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                const Task& task) {
    const AcyclicGraph graph = consensusGraph(model, rules);
    const std::set<Edge> compelled = compelledEdges(graph, rules);
    const auto otherCausesOf = [&](Edge edge) {
        std::vector<int> others = graph.parents()[edge.to];
        std::erase(others, edge.from);
        for (int hidden = model.rows(); hidden < std::ssize(data.scores); ++hidden) {
            others.push_back(hidden);
        }
        return others;
    };
    const auto dependenceOf = [&](Edge edge) {
        return dependence(data.scores, wellMeasured(data.centred, edge), edge, otherCausesOf(edge));
    };
    const auto curvedOf = [&](Edge edge) {
        return curvedDirection(data, edge, otherCausesOf(reversed(edge)), otherCausesOf(edge)).value_or(0);
    };
    const std::map<Edge, Timing> timed = timeLinks(data, rules, model, likelierEdges(model, leastLink), task);
    const std::vector<std::pair<Edge, Timing>> timings(timed.begin(), timed.end());
    DirectionChecks checks{.links = std::vector<LinkCheck>(timings.size())};
    Vector dependences(timings.size()); // In the direction that is chosen.
    task.forEach(static_cast<int>(timings.size()), [&](int index) {
        const auto& [pair, timing] = timings[index];
        const Findings findings{.pair = pair,
                                .forward = model(pair.from, pair.to),
                                .backward = model(pair.to, pair.from),
                                .timing = timing,
                                .dependenceForward = dependenceOf(pair),
                                .dependenceBackward = dependenceOf(reversed(pair)),
                                .pooledShape = timing.meaningful && !timing.scalp ? pooledShape(data.centred, pair) : 0,
                                .curved = timing.scalp ? 0 : curvedOf(pair),
                                .skew = timing.scalp ? 0
                                                     : skewRatio(data.scores, data.curves.subjectCount, pair,
                                                                 otherCausesOf(reversed(pair)), otherCausesOf(pair)),
                                .compelledForward = compelled.contains(pair),
                                .compelledBackward = compelled.contains(reversed(pair)),
                                .assumed = isAssumed(rules, pair)};
        checks.links[index] = weigh(findings);
        dependences[index] =
            (checks.links[index].edge == pair ? findings.dependenceForward : findings.dependenceBackward).value_or(0);
    });
    std::map<int, double> worst; // For each variable with causes.
    int edgeCount = 0;
    for (std::size_t index = 0; index < timings.size(); ++index) {
        if (const Edge edge = checks.links[index].edge; graph.joins(edge.from, edge.to)) {
            worst[edge.to] = std::max(worst[edge.to], dependences[index]);
            ++edgeCount;
        }
    }
    checks.links = withAssumed(std::move(checks.links), rules, model);
    const double cutOff = std::max(clearDependence, normalCutOff(falseAlarms / std::max(edgeCount, 1)));
    for (const auto& [variable, z] : worst) {
        if (z > cutOff) {
            checks.dependent.push_back(variable);
        }
    }
    return checks;
}

} // namespace flingbn
