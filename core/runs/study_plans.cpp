#include "core/runs/study_plans.h"

#include "core/model/checked.h"
#include "core/model/range_check.h"
#include "core/numeric/random.h"
#include "core/runs/refits.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

constexpr int refitChains = 4;
constexpr int refitIterations = 100;
constexpr std::uint64_t firstStudyStream = 1U << 30; // Clear of the chains' streams.

FitSettings shortened(FitSettings settings, int chains) {
    if (!settings.basisFunctions || !settings.splines) {
        throw Error("Refits need the numbers of basis functions and splines to be fixed.");
    }
    settings.chains = std::min(settings.chains.value_or(chains), chains);
    // Without a searched start, a short chain would not get far from the empty graph.
    if (settings.searchedStart) {
        // Chains that had to be long stay so.
        settings.iterations = settings.iterations >= longChainIterations
                                  ? longChainIterations
                                  : std::min(settings.iterations, refitIterations);
    }
    settings.maxIterations = 0;
    settings.contrast = {};
    return settings;
}

std::vector<FitSettings> basisVariants(const FitSettings& base) {
    std::vector<FitSettings> variants = {base};
    const auto vary = [&]() -> FitSettings& { return variants.emplace_back(base); };
    for (const int change : {-2, -1, 1, 2}) {
        const int components = base.basisFunctions.value_or(1) + change;
        if (components >= 1 && components <= std::min(base.splines.value_or(1), 20)) {
            vary().basisFunctions = components;
        }
    }
    for (const int size : {3, 8}) {
        if (size != base.priors.mixtureComponents) {
            vary().priors.mixtureComponents = size;
        }
    }
    for (const double factor : {0.1, 10.0}) {
        vary().priors.mixtureConcentration *= factor;
        vary().priors.effectScale *= factor;
        Priors& priors = vary().priors;
        priors.varianceScale *= factor;
        priors.scaleRate /= factor;
    }
    vary().priors.edgeAbsent *= 100;
    return variants;
}

std::vector<FitSettings> dynamicVariants(const FitSettings& base) {
    std::vector<FitSettings> variants = {base};
    const auto vary = [&]() -> FitSettings& { return variants.emplace_back(base); };
    for (const int lags : {1, 2, 3, 6}) {
        if (lags != base.lags) {
            vary().lags = lags;
        }
    }
    for (const double factor : {0.1, 10.0}) {
        vary().priors.effectScale *= factor;
        vary().priors.edgeAbsent *= factor;
    }
    if (!base.powers.value_or(Powers()).empty()) {
        vary().powers = Powers();
    }
    return variants;
}

/// A sensitivity study's replicates are numbered in this order, also in saved files. The first is as fitted.
std::vector<FitSettings> variantsOf(const FitSettings& base, bool scalp) {
    if (base.engine == Engine::Dynamics && !scalp) {
        return dynamicVariants(base);
    }
    std::vector<FitSettings> variants = basisVariants(base);
    if (base.law == LawKind::Free) {
        // That law has no mixtures, and its effects take their scale from the disturbances.
        std::erase_if(variants, [&](const FitSettings& variant) {
            const bool gaussian = base.priors.mixtureComponents == 1;
            return (variant.priors.mixtureComponents != base.priors.mixtureComponents && !gaussian) ||
                   variant.priors.mixtureConcentration != base.priors.mixtureConcentration ||
                   variant.priors.effectScale != base.priors.effectScale;
        });
        variants.emplace_back(base).law = LawKind::Independent;
    }
    return variants;
}

using Sides = std::array<std::vector<int>, 2>;

/// Each person's subjects in either group. A subject with no person stands alone.
std::map<std::string, Sides> personsOf(const CurveSet& curves, const std::vector<std::vector<int>>& groups) {
    std::map<std::string, Sides> persons;
    for (const int side : {0, 1}) {
        for (const int subject : groups[side]) {
            const std::string& person = curves.subjects()[subject].person;
            persons[person.empty() ? std::to_string(subject) : "person " + person][side].push_back(subject);
        }
    }
    return persons;
}

/// A person in both groups has the labels shuffled among their own subjects. The other persons share out their labels,
/// each moving whole, because one person's trials are not independent.
std::vector<std::vector<int>> shuffled(const CurveSet& curves, std::vector<std::vector<int>> groups, Random& random) {
    const std::map<std::string, Sides> persons = personsOf(curves, groups);
    groups = {{}, {}};
    const auto deal = [&](const std::vector<std::vector<int>>& units, int inFirst) {
        for (const int drawn : random.permutation(static_cast<int>(units.size()))) {
            std::ranges::copy(units[drawn], std::back_inserter(groups[inFirst-- > 0 ? 0 : 1]));
        }
    };
    std::vector<std::vector<int>> unpaired;
    int unpairedInFirst = 0;
    for (const auto& [person, sides] : persons) {
        if (sides[0].empty() || sides[1].empty()) {
            unpaired.push_back(sides[0].empty() ? sides[1] : sides[0]);
            unpairedInFirst += sides[0].empty() ? 0 : 1;
            continue;
        }
        std::vector<std::vector<int>> own;
        for (const std::vector<int>& side : sides) {
            std::ranges::transform(side, std::back_inserter(own), [](int subject) { return std::vector{subject}; });
        }
        deal(own, static_cast<int>(sides[0].size()));
    }
    deal(unpaired, unpairedInFirst);
    return groups;
}

} // namespace

Study planShuffles(const FitSettings& settings, const std::string& groupA, const std::string& groupB, int shuffles) {
    requireWithin("The number of shuffles", shuffles, 1, 100000);
    return {StudyKind::Shuffles, shortened(settings, refitChains), shuffles + 1, groupA, groupB};
}

Study planSubsets(const FitSettings& settings, int subsets) {
    requireWithin("The number of subsets", subsets, 1, 100000);
    return {StudyKind::Subsets, shortened(settings, refitChains), subsets};
}

Study planSensitivity(const FitSettings& settings, const std::vector<Variable>& variables) {
    return {StudyKind::Sensitivity, shortened(settings, chainsPerRound),
            static_cast<int>(variantsOf(settings, isScalpRecording(variables)).size())};
}

ReplicatePlan planReplicate(const Study& study, const CurveSet& curves, int number, int attempt) {
    Random random(study.settings.seed, firstStudyStream * (attempt + 1) + number);
    ReplicatePlan plan{study.settings, {curves.subjectsOf("")}};
    if (study.kind == StudyKind::Shuffles) {
        plan.samples = {curves.subjectsOf(study.groupA), curves.subjectsOf(study.groupB)};
        if (number > 0) {
            plan.samples = shuffled(curves, plan.samples, random);
        }
    } else if (study.kind == StudyKind::Subsets) {
        plan.samples = {random.permutation(curves.subjectCount())};
        plan.samples[0].resize(
            std::max<long>(std::min(3, curves.subjectCount()), std::lround(study.subsetShare * curves.subjectCount())));
    } else {
        const std::vector<FitSettings> variants = variantsOf(study.settings, isScalpRecording(curves.variables()));
        // A study that was begun in format 2 has the full list, whatever its law.
        plan.settings = (std::ssize(variants) == study.planned ? variants : basisVariants(study.settings)).at(number);
    }
    std::ranges::for_each(plan.samples, std::ranges::sort);
    plan.settings.seed = random.bits();
    return plan;
}

} // namespace flingbn
