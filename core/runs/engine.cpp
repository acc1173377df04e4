#include "core/runs/engine.h"

#include "core/dynamics/chain.h"
#include "core/dynamics/contest.h"
#include "core/evidence/direction_checks.h"
#include "core/evidence/dynamic_grounds.h"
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

Choice choose(const CurveSet& curves, const FitSettings& settings, const Task& task, std::optional<int> subjectsInFit) {
    Choice choice{prepareModelData(curves, settings, task, subjectsInFit), engineAskedFor(settings)};
    if (isScalpRecording(curves.variables())) {
        choice.engine = Engine::Basis;
    } else if (choice.engine == Engine::Automatic) {
        choice.contest = dynamics::holdContest(choice.data, task);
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
    BasisEngine(Choice choice, const FitSettings& settings)
        : choice_(std::move(choice)), model_(modelOf(choice_.data, settings, choice_.data.centred.variables())) {}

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

    std::optional<DirectionChecks> checksOf(const Fit& fit, const Task& task) const override {
        if (!fit.settings.checkDirections || !fit.hasDraws()) {
            return std::nullopt;
        }
        const Grid<float> pooled = pooledFrequencies(fit);
        DirectionChecks checks = check(pooled, fit.settings, task);
        const Grid<float> probability = checked(pooled, checks.links);
        const auto near = [](float a, float b) { return std::abs(a - b) <= slightChange; };
        if (!std::ranges::equal(probability.values(), pooled.values(), near)) {
            checks.draws = drawGivenGraphs(model_, choice_.data, probability, fit.settings.seed, task);
        }
        return checks;
    }

    Grid<float> reported(const Grid<float>& frequencies, const FitSettings& settings, const Task& task) const override {
        return settings.checkDirections ? checked(frequencies, check(frequencies, settings, task).links) : frequencies;
    }

private:
    DirectionChecks check(const Grid<float>& pooled, const FitSettings& settings, const Task& task) const {
        const bool withDelays = engineOn(choice_.data.centred.variables(), settings, Engine::Basis) == Engine::Dynamics;
        return checkDirections(choice_.data, model_.rules.withHidden(0), pooled, withDelays, task);
    }

    Choice choice_;
    Model model_;
};

class DynamicsEngine : public PreparedEngine {
public:
    DynamicsEngine(Choice choice, const FitSettings& settings, const Task& task)
        : choice_(std::move(choice)), approximation_(dynamics::approximate(choice_.data, settings, task)) {}

    // What the basis functions can hold says nothing about this engine's network.
    void describe(Fit& fit) const override {
        fit.frame = choice_.data.frame;
        fit.warnings = choice_.data.warnings;
        std::erase_if(fit.warnings, [](const FitNotice& notice) { return notice.kind == FitNotice::Kind::Other; });
        fit.warnings.insert(fit.warnings.end(), approximation_.warnings.begin(), approximation_.warnings.end());
        fit.contest = choice_.contest;
        fit.dynamics = approximation_.frame;
    }

    Chain basisChain(const FitSettings& settings, const Task& task) const override {
        FitSettings brief = settings;
        brief.iterations = basisChainIterations;
        brief.warmupShare = FitSettings().warmupShare;
        const Model model = modelOf(choice_.data, brief, choice_.data.centred.variables());
        Chain chain = flingbn::runChain(model, choice_.data, brief, 0, task);
        task.check();
        return {.draws = std::move(chain.draws)};
    }

    bool wantsLongChains() const override { return needsLongChains(choice_); }

    Chain runChain(const FitSettings& settings, int number, const Task& task,
                   const IterationObserver& observer) const override {
        return dynamics::runChain(approximation_, settings, number, task, observer);
    }

    std::optional<DirectionChecks> checksOf(const Fit& fit, const Task& task) const override {
        return fit.hasDraws() ? std::optional(dynamicGrounds(fit, pooledFrequencies(fit), choice_.data.centred, task))
                              : std::nullopt;
    }

    Grid<float> reported(const Grid<float>& frequencies, const FitSettings& /*settings*/,
                         const Task& /*task*/) const override {
        return frequencies;
    }

private:
    Choice choice_;
    dynamics::Approximation approximation_;
};

} // namespace

std::unique_ptr<const PreparedEngine> prepareEngine(const CurveSet& curves, const FitSettings& settings,
                                                    const Task& task) {
    Choice choice = choose(curves, settings, task, {});
    if (choice.engine == Engine::Dynamics) {
        return std::make_unique<DynamicsEngine>(std::move(choice), settings, task);
    }
    return std::make_unique<BasisEngine>(std::move(choice), settings);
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
