#include "core/model/fit_settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/model/edge_rules.h"
#include "core/model/range_check.h"
#include "core/numeric/kernels.h"

#include <algorithm>

namespace flingbn {
namespace {

void validate(const Priors& priors) {
    requireWithin("The number of mixture components", priors.mixtureComponents, 1, maxMixtureComponents);
    requireWithin("The limit on direct causes", priors.maxParents, 1, 64);
    const std::pair<const char*, double> positive[] = {{"The mixture concentration", priors.mixtureConcentration},
                                                       {"The shape of the variance prior", priors.varianceShape},
                                                       {"The scale of the variance prior", priors.varianceScale},
                                                       {"The shape of the scale prior", priors.scaleShape},
                                                       {"The rate of the scale prior", priors.scaleRate},
                                                       {"The shape of the effect-size prior", priors.effectShape},
                                                       {"The scale of the effect-size prior", priors.effectScale},
                                                       {"The shape of the noise prior", priors.noiseShape},
                                                       {"The scale of the noise prior", priors.noiseScale},
                                                       {"The prior count of present edges", priors.edgePresent},
                                                       {"The prior count of absent edges", priors.edgeAbsent},
                                                       {"The lower limit on smoothing", priors.smoothingLow}};
    for (const auto& [name, value] : positive) {
        requireWithin(name, value, 1e-12, 1e12);
    }
    requireWithin("The share of weak edges", priors.weakShare, 0, 0.9);
    requireWithin("The variance ratio of weak edges", priors.weakRatio, 1e-6, 1);
    requireWithin("The upper limit on smoothing", priors.smoothingHigh, 2 * priors.smoothingLow, 1e13);
}

} // namespace

Priors priorsOf(PriorSet set) {
    return {.set = set, .varianceShape = set == PriorSet::Paper ? 1.0 : 2.0};
}

FitSettings paperSettings() {
    return {.splines = 20,
            .componentRule = ComponentRule::NinetyPercent,
            .law = LawKind::Independent,
            .powers = Powers(),
            .hiddenCauses = 0,
            .priors = priorsOf(PriorSet::Paper),
            .chains = 1,
            .iterations = 5000,
            .maxIterations = 0,
            .warmupShare = 0.5,
            .searchedStart = false,
            .screenSpikes = false,
            .engine = Engine::Basis};
}

Engine engineAskedFor(const FitSettings& settings) {
    const bool papersOwn = settings.priors.set == PriorSet::Paper || settings.law != LawKind::Automatic ||
                           settings.basisFunctions || settings.splines || settings.hiddenCauses.value_or(0) > 0 ||
                           !settings.checkDirections;
    return settings.engine == Engine::Automatic && papersOwn ? Engine::Basis : settings.engine;
}

FitSettings withChecks(FitSettings settings) {
    settings.checkDirections = true;
    if (settings.priors.set != PriorSet::Paper) {
        settings.law = LawKind::Automatic;
        settings.engine = Engine::Automatic;
        settings.powers.reset();
        settings.hiddenCauses.reset();
        settings.maxIterations = FitSettings().maxIterations;
    }
    return settings;
}

void validate(const FitSettings& settings, const std::vector<std::string>& variables) {
    const int basisFunctions = settings.basisFunctions.value_or(1);
    requireWithin("The number of basis functions", basisFunctions, 1, mostBasisFunctions);
    if (settings.splines) {
        requireWithin("The number of splines", *settings.splines, 4, 300);
        if (*settings.splines < basisFunctions) {
            throw Error(std::to_string(basisFunctions) + " basis functions need at least as many splines, not " +
                        std::to_string(*settings.splines) + ".");
        }
    }
    requireWithin("The number of chains", settings.chains.value_or(1), 1, 10000);
    requireWithin("The budget of chains", settings.maxChains, 1, 10000);
    requireWithin("The number of iterations", settings.iterations, 10, 1000000);
    requireWithin("The budget of iterations", settings.maxIterations, 0, 1000000);
    requireWithin("The number of lags", settings.lags.value_or(1), 1, mostLags);
    const int hidden = settings.hiddenCauses.value_or(0);
    requireWithin("The number of hidden causes", hidden, 0, mostHiddenCauses);
    if (hidden > 0 && std::ssize(variables) < 2 * hidden + 1) {
        throw Error("Fitting " + countText(hidden, "hidden cause") + " takes at least " +
                    std::to_string(2 * hidden + 1) + " variables, and there are " + std::to_string(variables.size()) +
                    ".");
    }
    requireWithin("The share of warm-up", settings.warmupShare, 0, 0.9);
    validate(settings.priors);
    if (settings.law == LawKind::Free && settings.priors.set == PriorSet::Paper) {
        throw Error("The paper's priors belong to its own law. Choose that law, or the unit-free priors.");
    }
    for (const auto& [variable, power] : settings.powers.value_or(Powers())) {
        if (std::ranges::count(variables, variable) == 0) {
            throw Error("A power is given for “" + variable + "”, which is not one of the variables.");
        }
        if (power != 0 && power != 0.5) {
            throw Error("The power for “" + variable + "” must be 0.5 for the square root or 0 for the logarithm.");
        }
    }
    [[maybe_unused]] const EdgeRules consistent(settings.knowledge, variables, settings.priors.maxParents);
}

} // namespace flingbn
