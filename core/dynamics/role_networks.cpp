#include "core/dynamics/role_networks.h"

#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/outcomes.h"

#include <cmath>

namespace flingbn::dynamics {
namespace {

/// A gain is here what a term adds to one subject or event. Misfit leaks a strong effect into the cause's others.
Network roleNetwork(const Estimate& estimate, const std::vector<RoleTerm>& roles, const Vector& units, double cases,
                    const EdgeRules& rules, const Priors& priors) {
    const auto count = static_cast<int>(roles.size());
    const Widened gains = inGains(widened(estimate, count, 1, cases), 1);
    std::vector<Term> terms;
    for (const RoleTerm& role : roles) {
        double strongest = 0;
        for (int k = 0; k < count; ++k) {
            const bool sibling = roles[k].edge.from == role.edge.from && roles[k].edge != role.edge;
            strongest = std::max(strongest, sibling ? gains.mean[k] * gains.mean[k] : 0);
        }
        terms.push_back({role.edge, ruleOf(rules, role.edge), spikeGain + leakShare * strongest});
    }
    Network network = networkOf(gains, std::move(terms), 1, count, priors);
    // Cases are few beside visits. A size that they cannot tell from none would only hand the prior back.
    std::erase_if(network.model.slabs, [&, largest = network.model.slabs.back()](double gain) {
        return gain < largest && gain * cases < clearZ;
    });
    for (int k = 0; k < count; ++k) {
        network.fromGain[k](0, 0) *= units[k];
    }
    return network;
}

Estimate inUnits(Estimate estimate, const Vector& units) {
    Matrix factors = identity(static_cast<int>(units.size()));
    for (int k = 0; k < factors.rows(); ++k) {
        estimate.mean[k] *= factors(k, k) = units[k];
    }
    return {estimate.mean, sandwich(factors, estimate.covariance), estimate.influence * factors};
}

} // namespace

void addRoles(Approximation& approximation, const FullModel& model, const Design& design, const Estimate& roles,
              const CurveSet& curves, const FitSettings& settings, const Task& task) {
    const EdgeRules rules(settings.knowledge, namesOf(curves.variables()), settings.priors.maxParents);
    DynamicFrame& frame = approximation.frame;
    std::vector<int> kept;
    Vector units;
    for (int k = 0; k < std::ssize(roles.mean); ++k) {
        if (const Design::Column& column = design.columns()[k % model.panel.columns]; column.node >= 0) {
            frame.terms.roles.push_back({{column.node, k / model.panel.columns}, column.kind, column.index});
            kept.push_back(k);
            units.push_back(1 / column.spread);
        }
    }
    if (!kept.empty()) {
        approximation.roles.push_back(roleNetwork(marginalOf(roles, kept), frame.terms.roles, units,
                                                  curves.subjectCount(), rules, settings.priors));
        approximation.roleEstimates.push_back(inUnits(marginalOf(roles, kept), units));
    }
    const std::vector<OutcomeModel> outcomes = fitOutcomes(model, curves, task);
    const int before = model.lattice.indexOf(measuredPart(curves).timeRange().first);
    std::size_t steps = 0;
    std::ranges::for_each(outcomes,
                          [&](const OutcomeModel& outcome) { steps = std::max(steps, outcome.hazards.size()); });
    frame.hazards = Matrix(static_cast<int>(outcomes.size()), std::max(0, static_cast<int>(steps) - before));
    for (int row = 0; row < std::ssize(outcomes); ++row) {
        const OutcomeModel& outcome = outcomes[row];
        if (std::ssize(outcome.hazards) > before) {
            std::ranges::copy(std::span(outcome.hazards).subspan(before), frame.hazards.row(row).begin());
        }
        if (!outcome.terms.empty()) {
            std::ranges::copy(outcome.terms, std::back_inserter(frame.terms.roles));
            approximation.roles.push_back(
                roleNetwork(outcome.estimate, outcome.terms, outcome.units, outcome.cases, rules, settings.priors));
            approximation.roleEstimates.push_back(inUnits(outcome.estimate, outcome.units));
        }
    }
    for (const int node : design.sharedInputs()) {
        approximation.warnings.push_back({"Everyone was given " + curves.variables()[node].name +
                                          " alike, so it had to explain the mean curves. Whatever else follows the "
                                          "same clock would pass for its effect."});
    }
}

} // namespace flingbn::dynamics
