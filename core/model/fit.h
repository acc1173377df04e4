#pragma once

#include "core/data/curve_set.h"
#include "core/data/grid.h"
#include "core/model/fit_settings.h"

#include <array>
#include <compare>
#include <string>
#include <vector>

// What a run leaves behind, as plain values. core/posterior turns them into summaries.
namespace flingbn {

/// A direct effect of one variable on another, by their indices.
struct Edge {
    int from = 0;
    int to = 0;
    auto operator<=>(const Edge&) const = default;
};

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
    bool operator==(const Draw&) const = default;
};

struct Chain {
    int number = 0;                ///< From 0. With the seed it decides the chain's draws.
    std::vector<TracePoint> trace; ///< Every iteration run, warm-up included. Short if the chain was stopped.
    std::vector<EdgeSpell> spells; ///< The graph at every iteration after warm-up.
    std::vector<Draw> draws;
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
    bool operator==(const FitFrame&) const = default;
};

enum class Termination {
    Running,     ///< A snapshot of a run that goes on, or one part of a divided run.
    Agreed,      ///< Chains were added until the pooled probabilities were steady.
    BudgetSpent, ///< maxChains was reached first.
    Completed,   ///< The number of chains asked for has run.
    Stopped,     ///< Partial: the user stopped it.
};

struct Fit {
    FitSettings settings; ///< As asked for; the frame has K and L as resolved.
    std::vector<Variable> variables;
    TimeAxis timeAxis;
    int subjectCount = 0;
    FitFrame frame;
    std::vector<Chain> chains; ///< By rising number. Each has at least one iteration.
    Termination termination = Termination::Running;
    std::vector<std::string> warnings; ///< About the data and dimensions. diagnose() has those about the draws.
    bool operator==(const Fit&) const = default;

    int variableCount() const { return static_cast<int>(variables.size()); }
    /// How many of a chain's iterations came after warm-up.
    int keptIterations(const Chain& chain) const;
    /// Whether any chain got past warm-up. The summaries in core/posterior need that, and throw an Error otherwise.
    bool hasDraws() const;
};

/// By name, and in the same order.
bool haveSameVariables(const Fit& a, const Fit& b);

} // namespace flingbn
