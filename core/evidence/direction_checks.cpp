#include "core/evidence/direction_checks.h"

#include "core/dynamics/constants.h"
#include "core/dynamics/orientation.h"
#include "core/dynamics/scalp_delays.h"
#include "core/evidence/compelled.h"
#include "core/evidence/curvature.h"
#include "core/evidence/independence.h"
#include "core/evidence/lag_profile.h"
#include "core/evidence/skew.h"
#include "core/model/checked.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

/// A direction whose assumptions fail is shrunk halfway to even odds, as is one that has yet to be checked.
LinkCheck doubted(Edge edge, Doubt doubt) {
    return {.edge = edge, .trust = 1 - 2 * shapeMisleads, .doubt = doubt};
}

/// Moves the model's chance of an edge to `chance`. Each chain keeps as much of its own departure from the pool as the
/// one responds to the other.
LinkCheck movedTo(Edge edge, double own, double chance) {
    constexpr double tiny = 1e-9;
    chance = std::clamp(chance, 0.0, 1.0); // Rounding may have left it just outside.
    const double trust = std::min({1.0, chance * (1 - chance) / std::max(own * (1 - own), tiny),
                                   chance / std::max(own, tiny), (1 - chance) / std::max(1 - own, tiny)});
    return {.edge = edge,
            .trust = trust,
            .lean = trust < 1 ? std::clamp((chance - trust * own) / (1 - trust), 0.0, 1.0) : 0.5};
}

class ShapeChecks {
public:
    ShapeChecks(const ModelData& data, const EdgeRules& rules, const Grid<float>& model)
        : data_(data), model_(model), graph_(consensusGraph(model, rules)), compelled_(compelledEdges(graph_, rules)) {}

    const AcyclicGraph& graph() const { return graph_; }

    std::optional<double> dependenceOf(Edge edge) const {
        return dependence(data_.scores, wellMeasured(data_.centred, edge), edge, otherCausesOf(edge));
    }

    /// With the z-value of the residuals' dependence on the cause, in the direction that it gives.
    std::pair<LinkCheck, double> of(Edge edge) const {
        const double own = model_(edge.from, edge.to) / (model_(edge.from, edge.to) + model_(edge.to, edge.from));
        // A curved effect leaves skew and tails that can make the linear model sure of the reverse.
        if (const std::optional<double> curved =
                curvedDirection(data_, edge, otherCausesOf(reversed(edge)), otherCausesOf(edge));
            curved && *curved < 0) {
            return {{.edge = reversed(edge), .trust = 0, .lean = 1 - shapeMisleads, .doubt = Doubt::Dependent},
                    dependenceOf(reversed(edge)).value_or(0)};
        } else if (curved) {
            return confirmed(edge, own, own);
        }
        // The model's laws are symmetric, so skew is evidence that it has not used.
        const double ratio = skewRatio(data_.scores, data_.curves.subjectCount, edge, otherCausesOf(reversed(edge)),
                                       otherCausesOf(edge));
        const double odds =
            dynamics::oddsOfDirection(std::copysign(std::sqrt(2 * std::abs(ratio)), ratio), shapeMisleads);
        const double chance = own * odds / (own * odds + 1 - own);
        return chance < 0.5 ? confirmed(reversed(edge), 1 - own, 1 - chance) : confirmed(edge, own, chance);
    }

private:
    /// Moves the model's own chance of the edge to `chance`, if its residuals pass.
    std::pair<LinkCheck, double> confirmed(Edge edge, double own, double chance) const {
        const std::optional<double> z = dependenceOf(edge);
        // A curved effect leaves dependence either way, and more of it the wrong way.
        if (!z || (*z > dynamics::clearZ && *z > dependenceOf(reversed(edge)).value_or(0))) {
            return {doubted(own < 0.5 ? reversed(edge) : edge, Doubt::Dependent), z.value_or(0)};
        }
        LinkCheck check = movedTo(edge, own, chance);
        if (chance >= confirmingShare) {
            check.evidence = compelled_.contains(edge) ? Evidence::Structure : Evidence::Shape;
        }
        return {check, *z};
    }

    std::vector<int> otherCausesOf(Edge edge) const {
        std::vector<int> others = graph_.parents()[edge.to];
        std::erase(others, edge.from);
        for (int hidden = model_.rows(); hidden < std::ssize(data_.scores); ++hidden) {
            others.push_back(hidden);
        }
        return others;
    }

    const ModelData& data_;
    const Grid<float>& model_;
    AcyclicGraph graph_;
    std::set<Edge> compelled_;
};

/// The variables whose residuals depend on a cause more than chance would give any edge.
std::vector<int> dependentVariables(const std::vector<LinkCheck>& links, const Vector& dependences,
                                    const AcyclicGraph& graph) {
    const auto joined = [&](const LinkCheck& link) { return graph.joins(link.edge.from, link.edge.to); };
    const double cutOff =
        normalCutOff(normalTail(dynamics::clearZ) / std::max<double>(1, std::ranges::count_if(links, joined)));
    std::set<int> dependent;
    for (std::size_t index = 0; index < links.size(); ++index) {
        if (joined(links[index]) && dependences[index] > cutOff) {
            dependent.insert(links[index].edge.to);
        }
    }
    return {dependent.begin(), dependent.end()};
}

void addScalpDelays(std::vector<LinkCheck>& links, const CurveSet& centred, const EdgeRules& rules, const Task& task) {
    for (const dynamics::ScalpDelay& delay : dynamics::scalpDelays(centred, task)) {
        if (!rules.allows(delay.edge.from, delay.edge.to) || isAssumed(rules, delay.edge)) {
            continue;
        }
        std::erase_if(links, [&](const LinkCheck& link) { return unordered(link.edge) == unordered(delay.edge); });
        LinkCheck& link = links.emplace_back(doubted(delay.edge, Doubt::None));
        link.added = delay.probability;
        link.evidence = delay.probability >= confirmingShare ? Evidence::TimeOrder : Evidence::None;
        link.timeOrder = delay.z;
    }
}

} // namespace

DirectionChecks checkDirections(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                bool withDelays, const Task& task) {
    const std::vector<Variable>& variables = data.centred.variables();
    const bool scalp = isScalpRecording(variables);
    const ShapeChecks shape(data, rules, model);
    const std::vector<Edge> edges = likelierEdges(model, leastCheckedLink);
    DirectionChecks checks{.links = std::vector<LinkCheck>(edges.size())};
    Vector dependences(edges.size());
    task.forEach(static_cast<int>(edges.size()), [&](int index) {
        const Edge edge = edges[index];
        if (scalp ||
            (variables[edge.from].kind == VariableKind::Scalp && variables[edge.to].kind == VariableKind::Scalp)) {
            checks.links[index] = doubted(edge, Doubt::Conduction);
            dependences[index] = shape.dependenceOf(edge).value_or(0);
        } else {
            std::tie(checks.links[index], dependences[index]) = shape.of(edge);
        }
        if (isAssumed(rules, edge)) {
            checks.links[index] = {.edge = edge, .trust = 1, .evidence = Evidence::Assumed};
        }
    });
    checks.dependent = dependentVariables(checks.links, dependences, shape.graph());
    if (withDelays) {
        addScalpDelays(checks.links, data.centred, rules, task);
    }
    task.forEach(static_cast<int>(checks.links.size()), [&](int index) {
        LinkCheck& link = checks.links[index];
        link.profile = lagProfile(data.centred, link.edge);
        if (link.evidence == Evidence::TimeOrder && !link.profile.correlations.empty()) {
            link.delay = delayOf(link.profile);
        }
    });
    std::ranges::sort(checks.links, {}, [](const LinkCheck& link) { return unordered(link.edge); });
    checks.links = withAssumed(std::move(checks.links), rules, model);
    return checks;
}

} // namespace flingbn
