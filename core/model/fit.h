#pragma once

#include "core/base/grid.h"
#include "core/base/message.h"
#include "core/data/curve_set.h"
#include "core/model/differences.h"
#include "core/model/dynamic_fit.h"
#include "core/model/fit_settings.h"
#include "core/model/validation.h"

#include <array>
#include <string>
#include <vector>

// What a run leaves behind, as plain values. core/posterior turns them into summaries.
namespace flingbn {

/// An edge was in the graph in iterations first <= i < end.
struct EdgeSpell {
    Edge edge;
    int first = 0;
    int end = 0;
    bool operator==(const EdgeSpell&) const = default;
};

/// The monitored quantities of one iteration.
struct TracePoint {
    float logPosterior = 0;
    float edgeCount = 0;
    float effectSize = 0; ///< The square root of gamma.
    float noise = 0;      ///< The mean of the noise standard deviations, on the fitted scale.
    bool operator==(const TracePoint&) const = default;
};

struct TracedQuantity {
    const char* key; ///< For files.
    const char* label;
    float TracePoint::* member;
};

inline constexpr std::array<TracedQuantity, 4> tracedQuantities = {
    {{"log_posterior", "Log posterior", &TracePoint::logPosterior},
     {"edge_count", "Number of edges", &TracePoint::edgeCount},
     {"effect_size", "Effect size", &TracePoint::effectSize},
     {"noise", "Noise", &TracePoint::noise}}};

/// The larger parameters at one of a few evenly spread iterations after warm-up.
struct Draw {
    Grid<float> basis; ///< K x L: each function's B-spline coefficients.
    std::vector<Edge> edges;
    Grid<float> effects; ///< A row for each edge: its K x K block, [effect's component * K + cause's component].
    std::vector<float> componentVariance; ///< K: the mean square of each component's scores.
    /// A row for each hidden cause: its direct effect on each variable, on the fitted scale. Any turn of the rows
    /// says the same.
    Grid<float> loadings;
    bool operator==(const Draw&) const = default;
};

/// The parts of the dynamics engine's graph. The last two list each pair once, with from < to.
enum class GraphPart { Delayed, SameTime, Between, Loops };
constexpr int partCount = 4;

/// What every engine's chains record, and then the draws of one engine or the other.
struct Chain {
    int number = 0;                ///< From 0. With the seed it decides the chain's draws.
    std::vector<TracePoint> trace; ///< Every iteration run, warm-up included. Short if the chain was stopped.
    std::vector<EdgeSpell> spells; ///< The graph at every iteration after warm-up.
    std::vector<Draw> draws;
    std::vector<DynamicDraw> dynamicDraws;
    std::array<std::vector<EdgeSpell>, partCount> partSpells;
    bool operator==(const Chain&) const = default;
};

/// How the curves were put on the fitted scale, and the dimensions chosen for them.
struct FitFrame {
    int basisFunctions = 0; ///< K
    int splines = 0;        ///< L
    double timeStart = 0;   ///< The splines span timeStart to timeEnd, in the data's time unit.
    double timeEnd = 1;
    std::vector<double> scales;        ///< For each variable: data = mean + scale * fitted scale.
    Grid<double> means;                ///< p x L: the B-spline coefficients of each variable's mean curve.
    std::vector<double> noiseVariance; ///< For each variable, on the fitted scale, as estimated before sampling.
    double varianceKept = 0;           ///< The share of the centred curves' variance that K functions can hold.
    /// The share of the observations near each of some evenly spaced times from timeStart to timeEnd. Averages over
    /// time, and so the basis functions' orthonormality, are weighted by it.
    std::vector<double> timeWeights;
    double noiseCorrelation = 0; ///< Between neighbouring points, as the fit allowed for it; 0 for white noise.
    /// The noise's variance within the span of the basis, as a share of that outside it; 1 if it was not reweighted.
    double noiseWithinBasis = 1;
    LawKind law = LawKind::Independent; ///< Never Automatic.
    Powers powers;                      ///< Taken before anything else, so scales, means and effects refer to them.
    int hiddenCauses = 0;               ///< Unmeasured curves that act on every variable.
    bool operator==(const FitFrame&) const = default;
};

/// What confirms a link's direction.
enum class Evidence {
    None,
    TimeOrder, ///< The cause's past predicts the effect.
    Shape,     ///< The distributions are not Gaussian, and fit this way only.
    Structure, ///< The other way would need other links.
    Assumed,   ///< Prior knowledge leaves no other way.
    Role,      ///< The cause is a trait or an input, or the effect is an outcome.
};

inline constexpr auto evidenceNames =
    std::to_array<std::string_view>({"none", "time-order", "shape", "structure", "assumed", "role"});

/// Why the model's own direction for a link does not count in full.
enum class Doubt {
    None,
    Dependent,  ///< The effect's residuals are not independent of its causes.
    Conduction, ///< Two scalp electrodes with no delay between them.
    // The rest are only in analyses that were saved in format 2.
    Contradicted, ///< Time order points the other way.
    Feedback,     ///< Influence seems to run both ways.
    Indirect,     ///< Other causes account for the delay, so the link may only pass through them.
};

/// How two curves' innovations correlate when the second is taken later (positive lags) or earlier than the first.
struct LagProfile {
    double step = 0;                 ///< Between lags, in the data's time unit.
    std::vector<float> correlations; ///< For lags from -m to m; empty if the curves are too short.
    std::vector<float> errors;       ///< From the spread between subjects.
    bool operator==(const LagProfile&) const = default;
};

/// The grounds for one pair's direction. With F and B the model's probabilities for `edge` and its reverse, the checked
/// one is added + (1 - added) * (trust * F + (1 - trust) * lean * (F + B)).
struct LinkCheck {
    Edge edge;         ///< The likelier way, once checked.
    double trust = 0;  ///< The weight of the model's own direction.
    double lean = 0.5; ///< The chance of `edge`, rather than its reverse, by the other evidence.
    double added = 0;  ///< The chance that time order alone establishes the edge.
    Evidence evidence = Evidence::None;
    Doubt doubt = Doubt::None;
    double timeOrder = 0;        ///< A z-value, positive if edge.from comes first.
    bool bothWays = false;       ///< Each one's past predicts the other, or the order changes along the curves.
    std::optional<double> delay; ///< In the data's time unit, where time order gives the direction; 0 if within a step.
    LagProfile profile;
    std::optional<double> returnDelay; ///< Set for a loop, whose other arm is confirmed too.
    double standing = 1; ///< Multiplies both probabilities. It is below 1 if one subject carries the link.
    bool operator==(const LinkCheck&) const = default;
};

/// The evidence for each direction, gathered once the chains have ended.
struct DirectionChecks {
    std::vector<LinkCheck> links; ///< Every pair with a fair chance of a link.
    std::vector<int> dependent;   ///< Variables whose residuals are clearly not independent of their causes.
    std::vector<Draw> draws;      ///< Under graphs from the checked probabilities; empty if the chains' own will do.
    bool operator==(const DirectionChecks&) const = default;
};

/// The methods that the paper compares itself with.
enum class OtherMethod { FpcaLingam, FpcaPc, Fglasso };

/// Their columns in tables, and their names.
inline constexpr auto otherMethodKeys = std::to_array<std::string_view>({"fpca_lingam", "fpca_pc", "fglasso"});
inline constexpr auto otherMethodNames =
    std::to_array<std::string_view>({"FPCA-LiNGAM", "FPCA-PC", "Functional graphical lasso"});

/// One other method's network for the same curves.
struct SecondOpinion {
    OtherMethod method = OtherMethod::FpcaLingam;
    std::vector<Edge> edges; ///< Sorted. A link without a direction is listed both ways.
    double tuning = 0;       ///< What the data chose: the level of PC's tests, or the graphical lasso's penalty.
    /// If the method does not apply for want of subjects, how many it needs; otherwise 0.
    int subjectsNeeded = 0;
    bool operator==(const SecondOpinion&) const = default;

    bool applies() const { return subjectsNeeded == 0; }
};

/// Which of a fit's two sets of probabilities and effects is meant.
enum class Reading { Checked, ModelAlone };

enum class Termination {
    Running,     ///< A snapshot of a run that goes on, or one part of a divided run.
    Agreed,      ///< Chains were added until the pooled probabilities were steady.
    BudgetSpent, ///< maxChains was reached first.
    Completed,   ///< The number of chains asked for has run.
    Stopped,     ///< Partial: the user stopped it.
};

/// A warning about the data or the dimensions. Its kind marks those that a methods paragraph has too, those
/// that concern only the basis functions, and those that name subjects and their values.
struct FitNotice {
    enum class Kind { Other, Transforms, Spikes, Basis, Subjects };

    Message message;
    Kind kind = Kind::Other;
    bool operator==(const FitNotice&) const = default;
};

std::vector<Message> messagesOf(const std::vector<FitNotice>& notices);

/// What stands in for the subjects' values in a file that is to be shared.
struct Pooled {
    Grid<double> scoreMoments; ///< A row for each variable: its scores' covariance, in the basis of the slopes.
    Grid<double> couplings;    ///< A row for each: its lagged correlation and the ends of its interval.
    bool operator==(const Pooled&) const = default;
};

struct Fit {
    FitSettings settings; ///< As asked for; the frame has K and L as resolved.
    std::vector<Variable> variables;
    TimeAxis timeAxis;
    int subjectCount = 0;
    FitFrame frame;
    std::vector<Chain> chains; ///< By rising number. Each has at least one iteration.
    Termination termination = Termination::Running;
    std::vector<FitNotice> warnings;       ///< diagnose() has those about the draws.
    std::optional<DirectionChecks> checks; ///< Empty until the run ends, or if the settings ask for none.
    std::vector<SecondOpinion> opinions;   ///< One for each OtherMethod, once they have been asked for.
    std::optional<DynamicFrame> dynamics;  ///< Set if the chains are the dynamics engine's, and not the basis engine's.
    std::optional<EngineContest> contest;  ///< Set if the data chose between them.
    Chain
        basisChain; ///< Beside the dynamics engine's chains: a short one of the paper's model, for its basis functions.
    std::vector<Difference> differences; ///< Sorted by edge. Empty until the run ends, or if no contrast is set.
    std::vector<Influence> influences;   ///< Likewise, for the arrows that are more likely than not.
    std::optional<Validation> validation;
    std::optional<Pooled> pooled;
    bool operator==(const Fit&) const = default;

    int variableCount() const { return static_cast<int>(variables.size()); }
    Engine engine() const { return dynamics ? Engine::Dynamics : Engine::Basis; }
    /// Null unless the network is from single trials.
    const TrialFrame* trials() const { return dynamics && dynamics->trials ? &*dynamics->trials : nullptr; }
    /// The chains whose draws hold basis functions.
    std::span<const Chain> basisChains() const { return dynamics ? std::span(&basisChain, 1) : std::span(chains); }
    /// How many of a chain's iterations came after warm-up.
    int keptIterations(const Chain& chain) const;
    /// Whether any chain got past warm-up. The summaries in core/posterior need that, and throw an Error otherwise.
    bool hasDraws() const;
    /// The power that a variable was fitted at; 1 if it was left as it is.
    double powerOf(int variable) const;
    /// Its unit as fitted, such as "log mg/dL".
    std::string fittedUnit(int variable) const;
};

/// The settings with all that they left to the data fixed as the frame has it.
FitSettings resolved(FitSettings settings, const FitFrame& frame);
/// The same for a fit's own settings, with its engine and lags too.
FitSettings resolvedSettings(const Fit& fit);

/// Whether their chains are of one model, as far as its engine and the sizes of its parts tell.
bool haveSameDimensions(const Fit& a, const Fit& b);

/// By name, and in the same order.
bool haveSameVariables(const Fit& a, const Fit& b);

} // namespace flingbn
