#pragma once

#include "core/data/powers.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

enum class PriorSet {
    UnitFree, ///< On standardised data, with a learned scale for each variable and component.
    Paper,    ///< The paper's, on centred data in their own units.
};

/// Every hyperparameter, with the paper's symbol. The defaults are the unit-free set.
struct Priors {
    PriorSet set = PriorSet::UnitFree;
    int mixtureComponents = 5;       ///< M
    double mixtureConcentration = 1; ///< alpha
    double varianceShape = 2;        ///< a_tau
    double varianceScale = 1;        ///< b_tau; the paper's set only
    double scaleShape = 0.5;         ///< Unit-free only: b_tau ~ Gamma(scaleShape, scaleRate)
    double scaleRate = 0.5;
    double effectShape = 1;     ///< a_gamma
    double effectScale = 1;     ///< b_gamma
    double weakShare = 0.05;    ///< Unit-free only: the chance that an edge is weak,
    double weakRatio = 0.02;    ///< and the variance of its effects as a multiple of gamma.
    double noiseShape = 0.01;   ///< a_sigma
    double noiseScale = 0.01;   ///< b_sigma
    double edgePresent = 1;     ///< a_r
    double edgeAbsent = 1;      ///< b_r
    double smoothingLow = 1e-8; ///< L_K
    double smoothingHigh = 1e8; ///< U_1
    int maxParents = 12;        ///< Graphs in which a variable has more direct causes have no prior mass.
    bool operator==(const Priors&) const = default;
};

/// The default hyperparameters of a set.
Priors priorsOf(PriorSet set);

struct NamedEdge {
    std::string from;
    std::string to;
    bool operator==(const NamedEdge&) const = default;
};

/// What is known of the graph beforehand, by the variables' names.
struct Knowledge {
    std::vector<NamedEdge> forbidden;
    std::vector<NamedEdge> required;
    /// Earliest first: no edge leads from a later tier to an earlier one. Variables in no tier are free.
    std::vector<std::vector<std::string>> tiers;
    bool operator==(const Knowledge&) const = default;
};

/// How the number of basis functions is chosen when it is not given.
enum class ComponentRule {
    AboveNoise,    ///< Those that stand clear of the noise, up to what the number of subjects supports.
    NinetyPercent, ///< The paper's: the fewest that explain 90% of the variance.
};

/// The law of a variable's disturbances.
enum class LawKind {
    Automatic,   ///< Free, unless the paper's priors are used or the data clearly favour its law.
    Free,        ///< Student's t, with a covariance of its own for each variable.
    Independent, ///< The paper's: independent scale mixtures in the shared basis.
};

/// The words for them in files and on the command line.
inline constexpr auto lawNames = std::to_array<std::string_view>({"automatic", "free", "paper"});

/// What turns the curves into a network.
enum class Engine {
    Automatic, ///< The one that predicts the curves better.
    Basis,     ///< The paper's model: whole curves act on each other through a few basis functions.
    Dynamics,  ///< A latent state that moves in time.
};

inline constexpr auto engineNames = std::to_array<std::string_view>({"automatic", "basis", "dynamics"});

/// What effects may differ by, in one fit of all subjects. With both groups and a score, it is their interaction.
struct Contrast {
    std::string groupA;
    std::string groupB;
    std::string score; ///< A fixed trait. The other traits are adjusted for.
    bool operator==(const Contrast&) const = default;

    bool hasGroups() const { return !groupA.empty(); }
    bool empty() const { return groupA.empty() && score.empty(); }
};

/// All that decides a fit besides the curves. The same settings and curves give the same draws.
struct FitSettings {
    std::optional<int> basisFunctions; ///< K; chosen from the data if empty.
    std::optional<int> splines;        ///< L; chosen from the data if empty.
    ComponentRule componentRule = ComponentRule::AboveNoise;
    LawKind law = LawKind::Automatic;
    std::optional<Powers> powers;    ///< If not given, strongly skewed positive variables get one.
    std::optional<int> hiddenCauses; ///< How many unmeasured curves act on all variables; from the data if empty.
    Priors priors;
    Knowledge knowledge;
    std::optional<int> chains; ///< If empty, chainsPerRound and then more, until they agree or reach maxChains.
    int maxChains = 96;
    int iterations = 160; ///< For each chain, warm-up included.
    /// Chains are lengthened as far as this, while they drift and on uneven grids. 0 keeps the length.
    int maxIterations = 800;
    double warmupShare = 0.4;
    bool searchedStart = true;   ///< Otherwise chains start from the required edges alone.
    bool screenSpikes = true;    ///< Mend gross errors and curves in other units, and say so.
    bool checkDirections = true; ///< Otherwise the probabilities are those of the model alone.
    std::uint64_t seed = 1;
    Engine engine = Engine::Automatic;
    std::optional<int> lags; ///< Of the dynamics engine; chosen from the data if empty.
    Contrast contrast;
    std::vector<std::vector<std::string>> keptCurves; ///< A subject, a variable and perhaps a time: no slips.
    bool operator==(const FitSettings&) const = default;

    int warmup() const { return static_cast<int>(warmupShare * iterations); }
};

constexpr int chainsPerRound = 8;
/// Fewer chains cannot show whether they agree, or whether they all drift.
constexpr int leastChains = 4;
constexpr int mostBasisFunctions = 20;
constexpr int mostHiddenCauses = 3;
constexpr int mostLags = 12;
/// On uneven grids the basis engine's scores are blurred, and false edges go more slowly than the test for drift can
/// see. Its chains then start at this length.
constexpr int longChainIterations = 400;
/// A variable counts as driven by hidden causes if they add this share of its variance.
constexpr double notableHiddenShare = 0.1;

/// The paper's law and priors, 20 splines, the 90% rule, no transforms, and one chain of 5,000 iterations from the
/// empty graph.
FitSettings paperSettings();

/// The engine that the settings leave no choice about, or Automatic. Settings that only the paper's model has, such as
/// its priors, a law or hidden causes, ask for that model.
Engine engineAskedFor(const FitSettings& settings);

/// The same settings with directions checked, and the law and powers left to the data unless the priors are the
/// paper's.
FitSettings withChecks(FitSettings settings);

/// Throws an Error that names the setting, its value and the rule it breaks. Prior knowledge is checked against the
/// variables, and a contradiction is refused with the cycle named.
void validate(const FitSettings& settings, const std::vector<std::string>& variables);

} // namespace flingbn
