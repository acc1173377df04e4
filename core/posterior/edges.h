#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"

#include <algorithm>
#include <vector>

namespace flingbn {

/// Pooled edge probabilities. The first four grids are p x p, [from, to].
struct EdgeSummary {
    Grid<double> probability;
    Grid<double> error;               ///< The Monte Carlo standard error of the probability.
    Grid<double> linkError;           ///< The same for link().
    Grid<double> agreement;           ///< The share of chains in which the edge has probability 0.5 or more.
    std::vector<Edge> pairs;          ///< Those with any probability, sorted and with from < to.
    std::vector<Grid<float>> byChain; ///< For each chain past warm-up, a row for each of those: its own way, and back.
    Grid<double> loop; ///< The probability of both directions at once; empty where an engine allows no loops.

    int variableCount() const { return probability.rows(); }
    /// The probability of an edge in either direction.
    double link(int a, int b) const {
        return std::min(1.0, probability(a, b) + probability(b, a) - (loop.empty() ? 0 : loop(a, b)));
    }
    /// Each chain's own probability of an edge.
    std::vector<double> ofEachChain(Edge edge) const;
};

/// A fit whose settings ask for no checks gives the model's own probabilities in either reading.
EdgeSummary summariseEdges(const Fit& fit, Reading reading = Reading::Checked);

/// The same for one of the dynamics engine's three networks. A link between subjects has no direction, and stands as
/// the edge from its lower index.
EdgeSummary summariseEdges(const Fit& fit, GraphPart part);

/// The graph at a threshold.
struct ThresholdedGraph {
    std::vector<Edge> arrows;     ///< Probability at or above the threshold, and above 0.
    std::vector<Edge> undirected; ///< from < to: the link passes while neither direction does.
    double density = 0;           ///< Arrows over ordered pairs.
    double expectedFalseRate = 0; ///< The mean of 1 - probability over the arrows.
};

/// `loop` is as EdgeSummary has it.
ThresholdedGraph applyThreshold(const Grid<double>& probability, double threshold, const Grid<double>& loop = {});

/// The lowest threshold whose expected false discovery rate is at most `rate`; 1 if there is none.
double thresholdForFalseRate(const Grid<double>& probability, double rate);

} // namespace flingbn
