#include "core/runs/engine.h"

#include "core/base/limits.h"
#include "core/data/roles.h"
#include "core/data/trial_moments.h"
#include "core/dynamics/chain.h"
#include "core/dynamics/contest.h"
#include "core/dynamics/scalp_delays.h"
#include "core/evidence/contrasts.h"
#include "core/evidence/direction_checks.h"
#include "core/evidence/dynamic_grounds.h"
#include "core/evidence/influence.h"
#include "core/evidence/subject_terms.h"
#include "core/head/coupling_chain.h"
#include "core/model/checked.h"
#include "core/model/edge_pool.h"
#include "core/sampler/chain.h"
#include "core/sampler/given_graphs.h"
#include "core/sampler/law_choice.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// If the checks move no probability further than this, the chains' own draws stand for the checked network too.
constexpr float slightChange = 0.1F;
constexpr int basisChainIterations = 100;

Grid<float> pooledFrequencies(const Fit& fit) {
    const ChainFrequencies chains = chainFrequencies(fit, fit.chains);
    Grid<float> pooled(fit.variableCount(), fit.variableCount());
    const Grid<double> mean = squareOf(pool(chains.grids, chains.weights).mean, chains.pairs, fit.variableCount());
    std::ranges::copy(mean.values(), pooled.values().begin());
    return pooled;
}

/// Curves that are prepared as far as both engines go together.
struct Choice {
    ModelData data;
    Engine engine = Engine::Basis;
    std::optional<EngineContest> contest;
};

/// The engine that the kinds of variable leave no choice about, or the one that the settings ask for.
Engine engineNeeded(const CurveSet& curves, const FitSettings& settings) {
    const Engine asked = engineAskedFor(settings);
    const bool scalp = isScalpRecording(curves.variables());
    if (hasTrials(curves) && asked != Engine::Basis) {
        return Engine::Dynamics;
    }
    if (hasRoles(curves.variables()) && (scalp || asked == Engine::Basis)) {
        throw Error(scalp ? Message("Traits of people on the scalp need their single trials. Open the recordings, and "
                                    "do not ask for averages" +
                                    flagHint("--sample") + " or a narrow band.")
                          : "Traits, inputs and outcomes need the dynamics engine. Choose it" +
                                flagHint("--engine dynamics") + ", or regress the traits out" +
                                flagHint("--covariates") + ".");
    }
    return scalp ? Engine::Basis : hasRoles(curves.variables()) ? Engine::Dynamics : asked;
}

Choice choose(const CurveSet& curves, const FitSettings& settings, const Task& task, std::optional<int> subjectsInFit) {
    const Engine needed = engineNeeded(curves, settings);
    Choice choice{prepareModelData(curves, settings, task, subjectsInFit), needed};
    if (choice.engine == Engine::Automatic) {
        if (curves.variableCount() <= limits::automaticDynamicVariables) {
            choice.contest = dynamics::holdContest(choice.data, task);
        }
        choice.engine = choice.contest && dynamics::dynamicsWins(*choice.contest) ? Engine::Dynamics : Engine::Basis;
    }
    if (choice.engine == Engine::Basis) {
        choice.data = withLawAndHiddenCauses(std::move(choice.data), curves, settings, task, subjectsInFit);
    } else if (settings.law == LawKind::Automatic) {
        const bool free =
            settings.priors.set != PriorSet::Paper && curves.subjectCount() > choice.data.frame.basisFunctions;
        choice.data.frame.law = free ? LawKind::Free : LawKind::Independent;
    }
    return choice;
}

bool needsLongChains(const Choice& choice) {
    return choice.engine == Engine::Basis && !choice.data.curves.sharesGrid();
}

class BasisEngine : public PreparedEngine {
public:
    BasisEngine(const CurveSet& curves, Choice choice, const FitSettings& settings)
        : curves_(curves), choice_(std::move(choice)),
          model_(modelOf(choice_.data, settings, choice_.data.centred.variables())) {}

    void describe(Fit& fit) const override {
        fit.frame = choice_.data.frame;
        fit.warnings = choice_.data.warnings;
        fit.contest = choice_.contest;
    }

    Chain basisChain(const FitSettings& /*settings*/, const Task& /*task*/) const override { return {}; }
    bool wantsLongChains() const override { return needsLongChains(choice_); }

    Chain runChain(const FitSettings& settings, int number, const Task& task,
                   const IterationObserver& observer) const override {
        return flingbn::runChain(model_, choice_.data, settings, number, task, observer);
    }

    Conclusions conclude(const Fit& fit, const Task& task) const override {
        Conclusions conclusions;
        if (!fit.hasDraws()) {
            return conclusions;
        }
        const Grid<float> pooled = pooledFrequencies(fit);
        Grid<float> probability = pooled;
        if (fit.settings.checkDirections) {
            probability = checked(pooled, conclusions.checks.emplace(check(pooled, fit.settings, task)).links);
        }
        if (const Contrast& contrast = fit.settings.contrast; !contrast.empty()) {
            std::vector<SubjectTerm> terms = basisSubjectTerms(choice_.data, probability, contrast.hasGroups(), task);
            if (withDelays(fit.settings)) {
                std::ranges::move(dynamics::scalpDelayTerms(choice_.data.centred, task), std::back_inserter(terms));
            }
            conclusions.differences = differencesOf(terms, curves_, contrast, probability);
        }
        conclusions.influences = influencesOf(choice_.data, probability, task);
        if (std::optional<DirectionChecks>& checks = conclusions.checks) {
            doubtLoneSubjects(checks->links, conclusions.influences, probability);
            probability = checked(pooled, checks->links);
            const auto near = [](float a, float b) { return std::abs(a - b) <= slightChange; };
            if (!std::ranges::equal(probability.values(), pooled.values(), near)) {
                checks->draws = drawGivenGraphs(model_, choice_.data, probability, fit.settings.seed, task);
            }
        }
        return conclusions;
    }

    Grid<float> reported(const Grid<float>& frequencies, const FitSettings& settings, const Task& task) const override {
        return settings.checkDirections ? checked(frequencies, check(frequencies, settings, task).links) : frequencies;
    }

private:
    bool withDelays(const FitSettings& settings) const {
        return engineOn(choice_.data.centred.variables(), settings, Engine::Basis) == Engine::Dynamics;
    }

    DirectionChecks check(const Grid<float>& pooled, const FitSettings& settings, const Task& task) const {
        return checkDirections(choice_.data, model_.rules.withHidden(0), pooled, withDelays(settings), task);
    }

    const CurveSet& curves_;
    Choice choice_;
    Model model_;
};

/// What the engines of effects in time share.
class EngineInTime : public PreparedEngine {
public:
    EngineInTime(const CurveSet& curves, Choice choice) : curves_(curves), choice_(std::move(choice)) {}

    // What the basis functions can hold says nothing about this engine's network.
    void describe(Fit& fit) const override {
        fit.frame = withRoles(choice_.data.frame);
        fit.warnings = choice_.data.warnings;
        std::erase_if(fit.warnings, [](const FitNotice& notice) { return notice.kind == FitNotice::Kind::Basis; });
        fit.contest = choice_.contest;
        describeModel(fit);
    }

    Chain basisChain(const FitSettings& settings, const Task& task) const override {
        FitSettings brief = settings;
        brief.iterations = basisChainIterations;
        brief.warmupShare = FitSettings().warmupShare;
        brief.knowledge = hasRoles(curves_.variables()) ? Knowledge() : settings.knowledge;
        if (hasTrials(curves_)) { // The averages only give the plots of their shapes.
            brief.priors.maxParents = 1;
            brief.knowledge = {};
            brief.searchedStart = false;
        }
        const Model model = modelOf(choice_.data, brief, choice_.data.centred.variables());
        Chain chain = flingbn::runChain(model, choice_.data, brief, 0, task);
        task.check();
        return {.draws = std::move(chain.draws)};
    }

    bool wantsLongChains() const override { return false; }

    Conclusions conclude(const Fit& fit, const Task& task) const override {
        if (!fit.hasDraws()) {
            return {};
        }
        const Grid<float> probability = pooledFrequencies(fit);
        Conclusions conclusions{dynamicGrounds(fit, probability, choice_.data.centred, task)};
        const std::vector<SubjectTerm> terms = subjectTerms(fit, probability);
        conclusions.influences = influencesOf(terms, probability);
        if (!fit.settings.contrast.empty()) {
            conclusions.differences = differencesOf(terms, curves_, fit.settings.contrast, probability);
        }
        return conclusions;
    }

    Grid<float> reported(const Grid<float>& frequencies, const FitSettings& /*settings*/,
                         const Task& /*task*/) const override {
        return frequencies;
    }

protected:
    const CurveSet& curves() const { return curves_; }
    const ModelData& data() const { return choice_.data; }

private:
    virtual void describeModel(Fit& fit) const = 0;
    virtual std::vector<SubjectTerm> subjectTerms(const Fit& fit, const Grid<float>& probability) const = 0;

    /// The nodes that are no curves stay in their own units.
    FitFrame withRoles(FitFrame frame) const {
        Matrix means(curves_.variableCount(), frame.splines);
        std::ranges::copy(frame.means.values(), means.values().begin());
        frame.means = std::move(means);
        frame.scales.resize(curves_.variableCount(), 1);
        frame.noiseVariance.resize(curves_.variableCount(), 0);
        return frame;
    }

    const CurveSet& curves_;
    Choice choice_;
};

class DynamicsEngine : public EngineInTime {
public:
    DynamicsEngine(const CurveSet& curves, Choice choice, const FitSettings& settings, const Task& task)
        : EngineInTime(curves, std::move(choice)),
          approximation_(dynamics::approximate(data(), curves, settings, task)) {}

    Chain runChain(const FitSettings& settings, int number, const Task& task,
                   const IterationObserver& observer) const override {
        return dynamics::runChain(approximation_, settings, number, task, observer);
    }

private:
    void describeModel(Fit& fit) const override {
        fit.warnings.insert(fit.warnings.end(), approximation_.warnings.begin(), approximation_.warnings.end());
        fit.dynamics = approximation_.frame;
    }

    std::vector<SubjectTerm> subjectTerms(const Fit& fit, const Grid<float>& /*probability*/) const override {
        return dynamicSubjectTerms(approximation_, fit);
    }

    dynamics::Approximation approximation_;
};

/// The dynamics engine on single trials of EEG.
class TrialsEngine : public EngineInTime {
public:
    TrialsEngine(const CurveSet& curves, Choice choice, const FitSettings& settings, const Task& task)
        : EngineInTime(curves, std::move(choice)), model_(head::couplingModelOf(curves, settings, task)) {}

    Chain runChain(const FitSettings& settings, int number, const Task& task,
                   const IterationObserver& observer) const override {
        return head::runChain(model_, settings, number, task, observer);
    }

private:
    // What was mended in the averages is no part of this network.
    void describeModel(Fit& fit) const override {
        fit.warnings.clear();
        fit.dynamics = model_.frame;
    }

    std::vector<SubjectTerm> subjectTerms(const Fit& /*fit*/, const Grid<float>& probability) const override {
        return head::subjectTerms(model_, curves(), probability);
    }

    head::CouplingModel model_;
};

} // namespace

void Conclusions::moveInto(Fit& fit) {
    fit.checks = std::move(checks);
    fit.differences = std::move(differences);
    fit.influences = std::move(influences);
}

std::unique_ptr<const PreparedEngine> prepareEngine(const CurveSet& curves, const FitSettings& settings,
                                                    const Task& task) {
    requireContrast(curves, settings.contrast);
    Choice choice = choose(curves, settings, task, {});
    if (choice.engine == Engine::Basis) {
        return std::make_unique<BasisEngine>(curves, std::move(choice), settings);
    }
    if (hasTrials(curves)) {
        return std::make_unique<TrialsEngine>(curves, std::move(choice), settings, task);
    }
    return std::make_unique<DynamicsEngine>(curves, std::move(choice), settings, task);
}

FitSettings resolveSettings(const CurveSet& curves, const FitSettings& settings, const Task& task,
                            std::optional<int> subjectsInFit) {
    const Choice choice = choose(curves, settings, task, subjectsInFit);
    FitSettings fixed = resolved(settings, choice.data.frame);
    fixed.engine = engineOn(curves.variables(), settings, choice.engine);
    if (needsLongChains(choice)) {
        fixed.iterations = std::max(fixed.iterations, std::min(longChainIterations, fixed.maxIterations));
    }
    return fixed;
}

} // namespace flingbn
