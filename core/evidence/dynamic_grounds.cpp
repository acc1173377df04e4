#include "core/evidence/dynamic_grounds.h"

#include "core/base/text.h"
#include "core/evidence/direction_checks.h"
#include "core/evidence/lag_profile.h"
#include "core/model/acyclic_graph.h"
#include "core/model/checked.h"
#include "core/model/dynamic_draws.h"
#include "core/model/edge_pool.h"

#include <algorithm>

namespace flingbn {

DirectionChecks dynamicGrounds(const Fit& fit, const Grid<float>& probability, const CurveSet& centred,
                               const Task& task) {
    const EdgeRules rules(fit.settings.knowledge, namesOf(fit.variables), fit.settings.priors.maxParents);
    const Grid<double> loops = loopProbabilities(fit);
    const std::vector<const DynamicDraw*> draws = dynamicDraws(fit);
    const std::vector<Edge> edges = likelierEdges(probability, leastCheckedLink);
    DirectionChecks checks{.links = std::vector<LinkCheck>(edges.size())};
    task.forEach(static_cast<int>(edges.size()), [&](int index) {
        const Edge edge = edges[index];
        const double forward = probability(edge.from, edge.to);
        const double backward = probability(edge.to, edge.from);
        const double least = confirmingShare * (forward + backward - loops(edge.from, edge.to));
        const auto delay = [&](Edge way) { return delayOf(*fit.dynamics, draws, way); };
        const bool curves = std::max(edge.from, edge.to) < centred.variableCount();
        LinkCheck& link = checks.links[index] = {
            .edge = edge,
            .trust = 1,
            .bothWays = loops(edge.from, edge.to) >= 0.5,
            .profile = curves && fit.trials() == nullptr ? lagProfile(centred, edge) : LagProfile()};
        if (!curves) {
            link.evidence = Evidence::Role;
            return;
        }
        if (forward >= least) {
            link.evidence = isAssumed(rules, edge) ? Evidence::Assumed : Evidence::TimeOrder;
            link.delay = delay(edge);
            link.returnDelay = backward >= least ? std::optional(delay(reversed(edge))) : std::nullopt;
        }
    });
    std::ranges::sort(checks.links, {}, [](const LinkCheck& link) { return unordered(link.edge); });
    return checks;
}

} // namespace flingbn
