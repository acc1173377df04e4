#include "core/dynamics/outcomes.h"

#include "core/data/roles.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/kalman.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn::dynamics {
namespace {

constexpr int mostNewtonSteps = 50;
constexpr int mostHazardSteps = 10'000;

/// What is known of each subject at each time.
class Histories {
public:
    Histories(const FullModel& model, const CurveSet& curves, const Task& task)
        : model_(model), traits_(traitColumns(curves)), states_(curves.subjectCount()) {
        for (const Batch& batch : model.panel.batches) {
            task.check();
            const std::vector<Matrix> states =
                Kalman(model.mode.parameters, model.mode.likelihood.stationary, model.panel, batch).filtered();
            for (int t = 0; t < batch.steps(); ++t) {
                for (int i = 0; i < batch.width(); ++i) {
                    states_[batch.subjects[i]][batch.first + t] = block(states[t], 0, i, states[t].rows(), 1);
                }
            }
        }
    }

    const std::vector<TraitColumn>& traits() const { return traits_; }
    int size() const { return 2 * model_.panel.variables + static_cast<int>(traits_.size()); }
    /// The lattice's indices of their first and last step. The first is above the last if they have none.
    std::pair<int, int> range(int subject) const {
        return states_[subject].empty() ? std::pair(1 << 30, 0)
                                        : std::pair(states_[subject].begin()->first, states_[subject].rbegin()->first);
    }

    /// The present values, the levels and the traits. Past a subject's last visit the state runs on by itself.
    Vector at(int subject, int index) const {
        const Parameters& parameters = model_.mode.parameters;
        auto known = std::prev(states_[subject].upper_bound(index));
        Matrix state = known->second;
        for (int t = known->first; t < std::min(index, known->first + mostHazardSteps); ++t) {
            state = advanced(parameters.effects, state);
        }
        const Matrix signal = signalOf(state, parameters.moving(), model_.panel, index);
        Vector values(signal.values().begin(), signal.values().end());
        std::ranges::copy(state.values().subspan(parameters.moving(), parameters.variables()),
                          std::back_inserter(values));
        std::ranges::for_each(values, [&](double& value) { value *= model_.panel.scales[subject]; });
        std::ranges::transform(traits_, std::back_inserter(values),
                               [=](const TraitColumn& trait) { return trait.values[subject]; });
        return values;
    }

private:
    const FullModel& model_;
    std::vector<TraitColumn> traits_;
    std::vector<std::map<int, Matrix>> states_;
};

/// Subjects that are compared with each other: those at risk in one step, or all that have an endpoint.
struct Peers {
    int index = 0;
    std::vector<int> subjects;
    Vector responses;
    Matrix predictors;
};

enum class Link { Hazard, Logit, Identity };

struct Derivatives {
    Matrix information;
    Matrix scores; ///< A row for each subject.
};

/// Each subject's expected response and its variance. A hazard shares the events out among those at risk.
std::pair<Vector, Vector> expectedOf(const Peers& set, Link link, const Vector& coefficients) {
    Vector means = set.predictors * coefficients;
    Vector variances(means.size(), 1);
    if (link == Link::Hazard) {
        const double largest = std::ranges::max(means);
        std::ranges::for_each(means, [=](double& value) { value = std::exp(value - largest); });
        const double factor = dot(set.responses, variances) / dot(means, variances);
        std::ranges::for_each(means, [=](double& value) { value *= factor; });
        variances = means;
    } else if (link == Link::Logit) {
        std::ranges::for_each(means, [](double& value) { value = 1 / (1 + std::exp(-value)); });
        std::ranges::transform(means, variances.begin(), [](double mean) { return mean * (1 - mean); });
    }
    return {means, variances};
}

/// The prior is standard normal, which keeps the mode finite when a few events are perfectly foretold.
Derivatives derivativesAt(const std::vector<Peers>& sets, Link link, const Vector& coefficients, int subjects) {
    const auto size = static_cast<int>(coefficients.size());
    Derivatives sums{identity(size), Matrix(subjects, size)};
    for (const Peers& set : sets) {
        const auto [means, variances] = expectedOf(set, link, coefficients);
        Matrix rows = set.predictors;
        Vector centre(size);
        const double events = dot(means, Vector(means.size(), 1));
        for (int i = 0; i < rows.rows() && link == Link::Hazard; ++i) {
            addScaled(centre, means[i] / events, rows.row(i));
        }
        for (int i = 0; i < rows.rows(); ++i) {
            addScaled(rows.row(i), -1, centre);
            addScaled(sums.scores.row(set.subjects[i]), set.responses[i] - means[i], rows.row(i));
            std::ranges::for_each(rows.row(i), [root = std::sqrt(variances[i])](double& value) { value *= root; });
        }
        sums.information += crossProduct(rows, rows);
    }
    return sums;
}

Estimate climbed(const std::vector<Peers>& sets, Link link, int size, int subjects, const Task& task) {
    Estimate estimate{.mean = Vector(size)};
    for (int round = 0; round < mostNewtonSteps; ++round) {
        task.check();
        const Derivatives at = derivativesAt(sets, link, estimate.mean, subjects);
        Vector gradient(size);
        addScaled(gradient, -1, estimate.mean);
        for (int i = 0; i < subjects; ++i) {
            addScaled(gradient, 1, at.scores.row(i));
        }
        estimate.covariance = inverse(at.information);
        estimate.influence = at.scores * estimate.covariance;
        const Vector step = estimate.covariance * gradient;
        addScaled(estimate.mean, std::min(1.0, 0.5 / std::sqrt(dot(step, step) + 1e-300)), step);
        if (dot(step, gradient) < 1e-8) {
            break;
        }
    }
    return estimate;
}

/// A level is much like the present value, and would blur its effect. So those that are not clearly needed are taken
/// out of the sets, and of `kept`, which lists the predictors.
Estimate withNeededLevels(std::vector<Peers>& sets, Link link, std::vector<int>& kept, int variables, int subjects,
                          const Task& task) {
    const int size = sets.front().predictors.columns();
    const Estimate full = climbed(sets, link, size, subjects, task);
    for (int k = variables; k < 2 * variables; ++k) {
        if (std::abs(full.mean[k]) < clearZ * std::sqrt(full.covariance(k, k))) {
            std::erase(kept, k);
            for (Peers& set : sets) {
                for (int i = 0; i < set.predictors.rows(); ++i) {
                    set.predictors(i, k) = 0;
                }
            }
        }
    }
    return climbed(sets, link, size, subjects, task);
}

void addMember(Peers& set, Vector& values, int subject, double response, const Vector& predictors) {
    set.subjects.push_back(subject);
    set.responses.push_back(response);
    values.insert(values.end(), predictors.begin(), predictors.end());
}

std::vector<Peers> riskSets(const Histories& histories, const CurveSet& curves, int node, const Lattice& lattice) {
    std::vector<int> ends(curves.subjectCount(), -1);
    std::map<int, Peers> sets;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        if (const int first = histories.range(i).first; !curves.values(i, node).empty() && first < lattice.count) {
            const double steps = std::floor((curves.times(i, node)[0] - lattice.start) / lattice.step + 1e-9);
            ends[i] = static_cast<int>(std::clamp<double>(steps, first, 1e9));
            if (curves.values(i, node)[0] != 0) {
                sets[ends[i]].index = ends[i];
            }
        }
    }
    std::vector<Peers> list;
    for (auto& [index, set] : sets) {
        Vector values;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            if (histories.range(i).first <= index && index <= ends[i]) {
                addMember(set, values, i, ends[i] == index ? curves.values(i, node)[0] : 0, histories.at(i, index));
            }
        }
        set.predictors = rowsOf(values, histories.size());
        list.push_back(std::move(set));
    }
    return list;
}

/// With a constant as the last predictor.
Peers endpointsOf(const Histories& histories, const CurveSet& curves, int node) {
    Peers set;
    Vector values;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        if (const auto [first, last] = histories.range(i); !curves.values(i, node).empty() && first <= last) {
            addMember(set, values, i, curves.values(i, node)[0], histories.at(i, last));
            values.push_back(10); // Its coefficient is then hardly held by the prior.
        }
    }
    set.predictors = rowsOf(values, histories.size() + 1);
    return set;
}

Vector breslowHazards(const std::vector<Peers>& sets, const Vector& coefficients, const Lattice& lattice) {
    Vector hazards(std::min(lattice.count, mostHazardSteps));
    for (const Peers& set : sets) {
        double risk = 0;
        for (const double predictor : set.predictors* coefficients) {
            risk += std::exp(predictor);
        }
        if (set.index < std::ssize(hazards)) {
            hazards[set.index] = dot(set.responses, set.responses) / risk;
        }
    }
    return hazards;
}

/// Puts a number in units of its residuals' spread, which is returned.
double standardise(Peers& set, int subjects, const Task& task) {
    const int size = set.predictors.columns();
    const SubjectMean mean = meanOverSubjects(set.responses);
    const double unit = mean.error * std::sqrt(mean.count) + 1e-300;
    std::ranges::for_each(set.responses, [&](double& value) { value = (value - mean.mean) / unit; });
    Vector residuals = set.predictors * climbed({set}, Link::Identity, size, subjects, task).mean;
    addScaled(residuals, -1, set.responses);
    const double left = std::max(0.05, std::sqrt(dot(residuals, residuals) / std::max(1, mean.count - size)));
    std::ranges::for_each(set.responses, [=](double& value) { value /= left; });
    return unit * left;
}

OutcomeModel fitOutcome(const FullModel& model, const Histories& histories, const CurveSet& curves, int node,
                        const Task& task) {
    const Variable& variable = curves.variables()[node];
    const Link link = variable.kind == VariableKind::Event ? Link::Hazard
                      : variable.levels.empty()            ? Link::Identity
                                                           : Link::Logit;
    std::vector<Peers> sets = link == Link::Hazard ? riskSets(histories, curves, node, model.lattice)
                                                   : std::vector{endpointsOf(histories, curves, node)};
    OutcomeModel outcome;
    for (const Peers& set : sets) {
        outcome.cases += link == Link::Hazard ? dot(set.responses, set.responses) : std::ssize(set.subjects);
    }
    if (outcome.cases == 0) {
        return outcome;
    }
    const int p = model.panel.variables;
    const double unit = link == Link::Identity ? standardise(sets.front(), curves.subjectCount(), task) : 1;
    std::vector<int> kept(histories.size());
    std::iota(kept.begin(), kept.end(), 0);
    const Estimate estimate = withNeededLevels(sets, link, kept, p, curves.subjectCount(), task);
    outcome.estimate = marginalOf(estimate, kept);
    outcome.hazards = link == Link::Hazard ? breslowHazards(sets, estimate.mean, model.lattice) : Vector();
    for (const int k : kept) {
        const TraitColumn* const trait = k < 2 * p ? nullptr : &histories.traits()[k - 2 * p];
        outcome.terms.push_back(trait != nullptr
                                    ? RoleTerm{{trait->node, node}, RoleTerm::Kind::Outcome, trait->index}
                                    : RoleTerm{{k % p, node}, k < p ? RoleTerm::Kind::Outcome : RoleTerm::Kind::Usual});
        outcome.units.push_back(trait != nullptr ? unit / trait->spread : unit);
    }
    return outcome;
}

} // namespace

std::vector<OutcomeModel> fitOutcomes(const FullModel& model, const CurveSet& curves, const Task& task) {
    if (std::ranges::none_of(curves.variables(), isOutcome)) {
        return {};
    }
    const Histories histories(model, curves, task);
    std::vector<OutcomeModel> outcomes;
    for (int node = 0; node < curves.variableCount(); ++node) {
        if (isOutcome(curves.variables()[node])) {
            outcomes.push_back(fitOutcome(model, histories, curves, node, task));
        }
    }
    return outcomes;
}

} // namespace flingbn::dynamics
