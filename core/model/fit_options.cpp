#include "core/model/fit_options.h"

#include "core/numeric/kernels.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

using Section = FitOption::Section;
using OptionKind = FitOption::Kind;

template <typename Owner, typename T>
FitOption::Access accessTo(T Owner::* member) {
    const auto of = [member](auto& settings) -> auto& {
        if constexpr (std::is_same_v<Owner, Priors>) {
            return settings.priors.*member;
        } else {
            return settings.*member;
        }
    };
    if constexpr (std::is_same_v<T, std::optional<int>>) {
        return {OptionKind::WholeOrAutomatic, [of](const FitSettings& now) { return FitOption::Value(of(now)); },
                [of](FitSettings& now, FitOption::Value value) { of(now) = std::optional<int>(value); }};
    } else {
        return {std::is_enum_v<T>         ? OptionKind::Choice
                : std::is_same_v<T, bool> ? OptionKind::Switch
                : std::is_integral_v<T>   ? OptionKind::Whole
                                          : OptionKind::Real,
                [of](const FitSettings& now) { return static_cast<double>(of(now)); },
                [of](FitSettings& now, FitOption::Value value) { of(now) = static_cast<T>(*value); }};
    }
}

std::vector<FitOption> modelOptions() {
    return {{Section::Model,
             "engine",
             "--engine",
             "Engine",
             "The paper's model links whole curves. Dynamics follows each subject in time, and finds delays and loops. "
             "By default the one that predicts the curves better makes the network.",
             accessTo(&FitSettings::engine),
             {},
             0,
             2,
             {},
             {{engineNames[0], "Chosen from the data"},
              {engineNames[1], "Basis functions, as in the paper"},
              {engineNames[2], "Dynamics: effects in time"}}},
            {Section::Model,
             "lags",
             "--lags",
             "Lags",
             "How many steps back an effect in time may reach.",
             accessTo(&FitSettings::lags),
             "The number of lags",
             1,
             mostLags,
             {},
             {},
             [](const FitSettings& now) { return engineAskedFor(now) != Engine::Basis; }},
            {Section::Model, "basis_functions", "--basis-functions", "Basis functions",
             "K: how many shared shapes describe every curve. Giving a number asks for the basis engine.",
             accessTo(&FitSettings::basisFunctions), "The number of basis functions", 1, mostBasisFunctions},
            {Section::Model,
             "component_rule",
             "",
             "Automatic choice keeps",
             "How K is chosen. The paper uses the 90% rule.",
             accessTo(&FitSettings::componentRule),
             {},
             0,
             1,
             {},
             {{"above-noise", "Those clear of the noise"}, {"ninety-percent", "Enough for 90% of the variance"}},
             [](const FitSettings& now) { return !now.basisFunctions; }},
            {Section::Model, "splines", "--splines", "Splines",
             "L: cubic B-splines in each basis function. More allow finer detail.", accessTo(&FitSettings::splines),
             "The number of splines", 4, 300},
            {Section::Model,
             "law",
             "--law",
             "Disturbances",
             "How a variable varies apart from its causes. The paper's law is sharper where it holds, but on measured "
             "data it is often sure of the wrong direction.",
             accessTo(&FitSettings::law),
             {},
             0,
             2,
             {},
             {{lawNames[0], "Chosen from the data"},
              {lawNames[1], "Own shapes for each variable"},
              {lawNames[2], "Independent, as in the paper"}}},
            {Section::Model, "hidden_causes", "--hidden-causes", "Hidden causes",
             "Unmeasured curves that may act on every variable, such as the severity of an illness. Automatic adds one "
             "only if it explains the data better than the links that it replaces.",
             accessTo(&FitSettings::hiddenCauses), "The number of hidden causes", 0, mostHiddenCauses},
            {Section::Model,
             "check_directions",
             "",
             "Check directions",
             "Tests each of the basis engine's arrows against its assumptions. Without this, the network is the "
             "paper's model's alone, and in measured data many arrows point the wrong way.",
             accessTo(&FitSettings::checkDirections),
             {},
             0,
             1},
            {Section::Model,
             "screen_spikes",
             "",
             "Allow for slips",
             "Sets gross errors aside, and scales down a curve that seems to be in other units. The fit names them.",
             accessTo(&FitSettings::screenSpikes),
             {},
             0,
             1}};
}

std::vector<FitOption> samplingOptions() {
    FitOption::Access warmup = accessTo(&FitSettings::warmupShare);
    warmup.kind = OptionKind::Share;
    return {{Section::Sampling, "chains", "--chains", "Chains",
             "Independent runs of the sampler. Automatic runs 8, and more until their average is steady.",
             accessTo(&FitSettings::chains), "The number of chains", 1, 10000},
            {Section::Sampling,
             "max_chains",
             "",
             "Limit on chains",
             "Automatic stops at this many chains, even if their average is not yet steady.",
             accessTo(&FitSettings::maxChains),
             "The budget of chains",
             1,
             10000,
             {},
             {},
             [](const FitSettings& now) { return !now.chains; }},
            {Section::Sampling, "iterations", "--iterations", "Iterations", "For each chain, warm-up included.",
             accessTo(&FitSettings::iterations), "The number of iterations", 10, 1000000},
            {Section::Sampling, "max_iterations", "--max-iterations", "Lengthen up to",
             "Chains that are still drifting run again at twice the length, up to so many iterations. On uneven grids "
             "they start at 400.",
             accessTo(&FitSettings::maxIterations), "The budget of iterations", 0, 1000000, "Never"},
            {Section::Sampling, "warmup_share", "", "Warm-up (%)",
             "The first iterations of each chain, which are left out of the result (burn-in).", warmup,
             "The share of warm-up", 0, 0.9},
            {Section::Sampling, "seed", "--seed", "Seed", "The same data, settings and seed give the same result.",
             accessTo(&FitSettings::seed), "The seed", 0, HUGE_VAL},
            {Section::Sampling,
             "searched_start",
             "",
             "Search for a good start",
             "Otherwise each chain starts from the empty graph, and is less accurate.",
             accessTo(&FitSettings::searchedStart),
             {},
             0,
             1}};
}

std::vector<FitOption> priorOptions() {
    using P = Priors;
    const auto unitFree = [](const FitSettings& now) { return now.priors.set == PriorSet::UnitFree; };
    const auto papersLaw = [](const FitSettings& now) { return now.law != LawKind::Free; };
    const auto weak = [=](const FitSettings& now) { return unitFree(now) && papersLaw(now); };
    const auto real = [](const char* key, const char* label, const char* help, double P::* member,
                         const std::function<bool(const FitSettings&)>& matters = {}, double least = 1e-12,
                         double most = 1e12) {
        return FitOption{Section::Priors, key, "", label, help, accessTo(member), {}, least, most, {}, {}, matters};
    };
    FitOption::Access set = accessTo(&P::set);
    set.set = [](FitSettings& now, FitOption::Value index) { now.priors = priorsOf(static_cast<PriorSet>(*index)); };
    return {
        {Section::Priors,
         "set",
         "--priors",
         "Set",
         "Unit-free priors give the same network in any units. Choosing a set resets every prior.",
         set,
         {},
         0,
         1,
         {},
         {{"unit-free", "Unit-free"}, {"paper", "The paper's"}}},
        {Section::Priors, "max_parents", "", "Most direct causes", "The cap on each variable's number of parents.",
         accessTo(&P::maxParents), "The limit on direct causes", 1, 64},
        {Section::Priors, "mixture_components", "", "Mixture: parts",
         "M: Gaussians in each disturbance's scale mixture. With 1, under either law, the disturbances are Gaussian "
         "and their shape gives no direction.",
         accessTo(&P::mixtureComponents), "The number of mixture components", 1, maxMixtureComponents},
        real("edge_present", "Weight for an edge", "a_r of the beta prior on the edge probability", &P::edgePresent),
        real("edge_absent", "Weight against an edge", "b_r of the beta prior on the edge probability", &P::edgeAbsent),
        real("effect_shape", "Effect size: shape", "a_gamma of the inverse-gamma prior on the effects' variance",
             &P::effectShape, papersLaw),
        real("effect_scale", "Effect size: scale", "b_gamma of the inverse-gamma prior on the effects' variance",
             &P::effectScale, papersLaw),
        real("weak_share", "Weak edges: share", "The prior chance that an edge is weak", &P::weakShare, weak, 0, 0.9),
        real("weak_ratio", "Weak edges: variance",
             "The variance of a weak edge's effects, as a multiple of the others'", &P::weakRatio, weak, 1e-6, 1),
        real("noise_shape", "Noise: shape", "a_sigma of the inverse-gamma prior on the noise variances",
             &P::noiseShape),
        real("noise_scale", "Noise: scale", "b_sigma of the inverse-gamma prior on the noise variances",
             &P::noiseScale),
        real("mixture_concentration", "Mixture: concentration", "alpha of the Dirichlet prior on the mixture weights",
             &P::mixtureConcentration, papersLaw),
        real("variance_shape", "Mixture: shape", "a_tau of the inverse-gamma prior on the mixture variances",
             &P::varianceShape, papersLaw),
        real("variance_scale", "Mixture: scale", "b_tau of the inverse-gamma prior on the mixture variances",
             &P::varianceScale, std::not_fn(unitFree)),
        real("scale_shape", "Learned scale: shape", "The shape of the gamma prior on each b_tau", &P::scaleShape,
             unitFree),
        real("scale_rate", "Learned scale: rate", "The rate of the gamma prior on each b_tau", &P::scaleRate, unitFree),
        real("smoothing_low", "Smoothing: least", "L_K, the lower bound on the smoothing parameters", &P::smoothingLow),
        real("smoothing_high", "Smoothing: most", "U_1, the upper bound on the smoothing parameters", &P::smoothingHigh,
             {}, 2e-12, 1e13)};
}

} // namespace

std::vector<std::string> FitOption::choiceKeys() const {
    std::vector<std::string> keys(choices.size());
    std::ranges::transform(choices, keys.begin(), &Choice::key);
    return keys;
}

const std::vector<FitOption>& fitOptions() {
    static const std::vector<FitOption> all = [] {
        std::vector<FitOption> options = modelOptions();
        std::ranges::move(samplingOptions(), std::back_inserter(options));
        std::ranges::move(priorOptions(), std::back_inserter(options));
        return options;
    }();
    return all;
}

} // namespace flingbn
