#include "core/runs/planning.h"

#include "core/data/roles.h"
#include "core/dynamics/chain.h"
#include "core/dynamics/one_way_model.h"
#include "core/model/checked.h"

#include <algorithm>

namespace flingbn {
namespace {

/// No simulated study is larger, or the answer would take too long.
constexpr double mostPlannedValues = 2e6;

/// The edge's two ends, and then the few curves that are most likely linked to them. These could pass the effect on, or
/// cause both.
std::vector<int> neighbourhoodOf(Edge edge, const Grid<double>& probability, int curves) {
    constexpr std::size_t mostVariables = 5;
    const auto link = [&](int a, int b) { return std::min(1.0, probability(a, b) + probability(b, a)); };
    std::vector<int> nodes = {edge.from, edge.to};
    for (int j = 0; j < curves; ++j) {
        nodes.insert(nodes.end(),
                     j != edge.from && j != edge.to && std::max(link(j, edge.from), link(j, edge.to)) >= 0.5 ? 1 : 0,
                     j);
    }
    std::ranges::stable_sort(nodes.begin() + 2, nodes.end(), std::greater(),
                             [&](int j) { return link(j, edge.from) + link(j, edge.to); });
    nodes.resize(std::min(nodes.size(), mostVariables));
    return nodes;
}

/// The edge, and each other likely link the likelier way, by their places among the nodes.
std::vector<Edge> effectsAmong(const std::vector<int>& nodes, const Grid<double>& probability) {
    std::vector<Edge> effects = {{0, 1}};
    for (int a = 0; a < std::ssize(nodes); ++a) {
        for (int b = 0; b < std::ssize(nodes); ++b) {
            const double forward = probability(nodes[a], nodes[b]);
            const double backward = probability(nodes[b], nodes[a]);
            if (forward >= confirmingShare || (a + b > 1 && forward > backward && forward + backward >= 0.5)) {
                effects.push_back({a, b});
            }
        }
    }
    return effects;
}

bool isSureIn(const CurveSet& study, const FitSettings& settings, const Task& task) {
    const Chain chain = dynamics::runChain(
        dynamics::approximate(prepareModelData(study, settings, task), study, settings, task), settings, 0, task);
    task.check();
    int present = 0;
    for (const EdgeSpell& spell : chain.spells) {
        present += spell.edge == Edge{0, 1} ? spell.end - spell.first : 0;
    }
    return present >= confirmingShare * (settings.iterations - settings.warmup());
}

} // namespace

bool canPlanFor(const Fit& fit, Edge edge) {
    return fit.dynamics && fit.trials() == nullptr && !fit.pooled && edge.from != edge.to &&
           isCurve(fit.variables[edge.from]) && isCurve(fit.variables[edge.to]);
}

Planning planFor(const Fit& fit, const Grid<double>& probability, const CurveSet& curves, Edge edge, const Task& task) {
    if (!canPlanFor(fit, edge)) {
        throw Error(
            "A study can be planned only for two measured variables in a fit of effects in time, with its data.");
    }
    const std::vector<int> nodes = neighbourhoodOf(edge, probability, curveCount(fit.variables));
    const CurveSet near = withVariables(prepareModelData(curves, resolvedSettings(fit), task).centred, nodes);
    const dynamics::OneWayModel model(near, effectsAmong(nodes, probability), task);
    FitSettings settings{
        .basisFunctions = 1, .powers = Powers(), .iterations = 500, .screenSpikes = false, .seed = fit.settings.seed};
    settings.priors.edgeAbsent = 1.0 * curveCount(fit.variables) /
                                 near.variableCount(); // An arrow is as unlikely beforehand as in the whole network.
    const std::vector<StudyDesign> designs = {{1, 1}, {2, 1}, {1, 2}, {4, 1}, {1, 4}, {8, 1}, {4, 4}};
    Planning planning{edge, near.subjectCount()};
    for (int k = 0; k < std::ssize(designs); ++k) {
        StudyDesign design = designs[k];
        const auto suffices = [&](const StudyDesign& smaller) {
            return smaller.power >= Planning::enoughPower && smaller.subjects <= design.subjects &&
                   smaller.visits <= design.visits;
        };
        if ((k > 2 && std::ranges::any_of(planning.designs, suffices)) ||
            (k > 0 && 1.0 * design.subjects * design.visits * near.observationCount() > mostPlannedValues)) {
            continue;
        }
        task.report(1.0 * k / designs.size(), "Simulating larger studies");
        std::vector<char> sure(Planning::studies);
        task.forEach(Planning::studies, [&](int study) {
            Random random(settings.seed, k * Planning::studies + study);
            sure[study] = isSureIn(model.simulate(design, random), settings, {task.stop}) ? 1 : 0;
        });
        design.power = 1.0 * std::ranges::count(sure, 1) / Planning::studies;
        planning.designs.push_back(design);
    }
    return planning;
}

} // namespace flingbn
