#include "core/model/fit_settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/model/edge_rules.h"
#include "core/model/fit_options.h"
#include "core/model/range_check.h"

#include <algorithm>

namespace flingbn {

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
    for (const FitOption& option : fitOptions()) {
        requireWithin(option.subject.empty() ? "“" + option.label + "”" : option.subject,
                      option.access.get(settings).value_or(option.least), option.least, option.most);
    }
    if (settings.splines && settings.basisFunctions > settings.splines) {
        throw Error(std::to_string(*settings.basisFunctions) + " basis functions need at least as many splines, not " +
                    std::to_string(*settings.splines) + ".");
    }
    const int hidden = settings.hiddenCauses.value_or(0);
    if (hidden > 0 && std::ssize(variables) < 2 * hidden + 1) {
        throw Error("Fitting " + countText(hidden, "hidden cause") + " takes at least " +
                    std::to_string(2 * hidden + 1) + " variables, and there are " + std::to_string(variables.size()) +
                    ".");
    }
    requireWithin("The upper limit on smoothing", settings.priors.smoothingHigh, 2 * settings.priors.smoothingLow,
                  1e13);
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
