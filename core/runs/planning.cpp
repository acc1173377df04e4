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

Planning planFor(const Fit& fit, const CurveSet& curves, Edge edge, const Task& task) {
    if (!canPlanFor(fit, edge)) {
        throw Error(
            "A study can be planned only for two measured variables in a fit of effects in time, with its data.");
    }
    const CurveSet pair =
        withVariables(prepareModelData(curves, resolvedSettings(fit), task).centred, std::vector{edge.from, edge.to});
    const dynamics::OneWayModel model(pair, task);
    FitSettings settings{
        .basisFunctions = 1, .powers = Powers(), .iterations = 500, .screenSpikes = false, .seed = fit.settings.seed};
    settings.priors.edgeAbsent =
        0.5 * curveCount(fit.variables); // An arrow is as unlikely beforehand as in the whole network.
    const std::vector<StudyDesign> designs = {{1, 1}, {2, 1}, {1, 2}, {4, 1}, {1, 4}, {8, 1}, {4, 4}};
    Planning planning{edge, pair.subjectCount()};
    for (int k = 0; k < std::ssize(designs); ++k) {
        StudyDesign design = designs[k];
        const auto suffices = [&](const StudyDesign& smaller) {
            return smaller.power >= Planning::enoughPower && smaller.subjects <= design.subjects &&
                   smaller.visits <= design.visits;
        };
        if (k > 0 && (std::ranges::any_of(planning.designs, suffices) ||
                      1.0 * design.subjects * design.visits * pair.observationCount() > mostPlannedValues)) {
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
