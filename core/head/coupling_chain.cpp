#include "core/head/coupling_chain.h"

#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/trial_moments.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/recording.h"
#include "core/head/couplings.h"
#include "core/model/couplings.h"

#include <cmath>

namespace flingbn::head {
namespace {

class CouplingChain : public dynamics::GraphSampler {
public:
    CouplingChain(const CouplingModel& model, Random& random)
        : couplings_(model.frame.trials->couplings), random_(random), sampler_(model.network.model, true, random) {}

    dynamics::Graphs step() override {
        sampler_.sweep(random_);
        dynamics::Graphs graphs;
        for (int k = 0; k < std::ssize(couplings_); ++k) {
            if (sampler_.has(k) && random_.uniform() < couplings_[k].located) {
                graphs.arrows.push_back({couplings_[k].edge, static_cast<float>(sampler_.gain(k)), 0, 1});
                graphs.of(GraphPart::Delayed).push_back(couplings_[k].edge);
            }
        }
        return graphs;
    }

    double logDensity() const override { return sampler_.logDensity(); }
    double noise() const override { return 0; }
    DynamicDraw draw() const override { return {{sampler_.coefficients().begin(), sampler_.coefficients().end()}}; }

private:
    const std::vector<Coupling>& couplings_;
    Random& random_;
    dynamics::SpikeSlabSampler sampler_;
};

} // namespace

CouplingModel couplingModelOf(const CurveSet& curves, const FitSettings& settings, const Task& task) {
    const int p = curveCount(curves.variables());
    CouplingModel model{
        {.step = 0.01, .spreads = Vector(p, 1), .innovations = identity(p), .trials = findCouplings(curves, task)}};
    const TrialFrame& frame = *model.frame.trials;
    const EdgeRules rules(settings.knowledge, namesOf(curves.variables()), settings.priors.maxParents);
    const auto count = static_cast<int>(frame.couplings.size());
    dynamics::Widened estimate{.covariance = Matrix(count, count), .toGain = std::vector(count, identity(1))};
    std::vector<dynamics::Term> terms;
    for (const Coupling& coupling : frame.couplings) {
        // The error is widened as Student's t would, and the ghost is the spike.
        const SubjectMean mean = meanOverPersons(ownCorrelations(frame, coupling), frame.persons);
        const double error = mean.z() != 0 ? mean.mean / mean.z() : 1;
        const auto k = static_cast<int>(terms.size());
        estimate.mean.push_back(mean.mean);
        estimate.covariance(k, k) = error * error;
        terms.push_back(
            {coupling.edge, dynamics::ruleOf(rules, coupling.edge), coupling.ghost * coupling.ghost + 1e-8});
        model.frame.terms.delayed.push_back(coupling.edge);
    }
    model.network = dynamics::networkOf(estimate, std::move(terms), 1, p * (p - 1) / 2, settings.priors);
    return model;
}

Chain runChain(const CouplingModel& model, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer) {
    Random random(settings.seed, number);
    CouplingChain sampler(model, random);
    return dynamics::recordChain(sampler, settings, number, task, observer);
}

std::vector<SubjectTerm> subjectTerms(const CouplingModel& model, const CurveSet& curves,
                                      const Grid<float>& probability) {
    const TrialFrame& frame = *model.frame.trials;
    double noise = 0; // Of a correlation, from as many values as the pieces have frequencies and phases.
    for (const Subject& subject : curves.subjects()) {
        noise += 0.5 / (subject.trials.moments->pieces * std::ssize(frame.hertz) * curves.subjectCount());
    }
    std::vector<SubjectTerm> terms;
    for (const Coupling& coupling : frame.couplings) {
        SubjectTerm term{.edge = coupling.edge,
                         .presence = probability(coupling.edge.from, coupling.edge.to),
                         .values = Matrix(curves.subjectCount(), 1),
                         .measure = Difference::Measure::Correlation,
                         .own = ownCorrelations(frame, coupling),
                         .noise = noise};
        std::ranges::copy(term.own, term.values.values().begin());
        terms.push_back(std::move(term));
    }
    return terms;
}

} // namespace flingbn::head
