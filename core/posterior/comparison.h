#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"
#include "core/model/study.h"

#include <optional>
#include <vector>

namespace flingbn {

/// An edge belongs to one network alone only if its probability in the other is lower by at least this much.
constexpr double clearDifference = 0.5;

/// The arrows that pass a threshold in either of two networks.
struct NetworkComparison {
    std::vector<Edge> common; ///< Pass in both.
    std::vector<Edge> onlyA;  ///< Pass in A, and are clearly less probable in B.
    std::vector<Edge> onlyB;
    std::vector<Edge> borderline; ///< Pass in one, with no clear difference from the other.
};

NetworkComparison compareNetworks(const Grid<double>& a, const Grid<double>& b, double threshold);

/// A permutation test of two groups' networks. Grids are p x p, [from, to].
struct DifferenceTest {
    int shuffles = 0;
    double observed = 0;          ///< The distance between the groups' networks.
    std::vector<double> shuffled; ///< The same under each shuffle.
    double pValue = 1;
    Grid<double> edgePValue;
    Grid<double> edgeQValue; ///< Adjusted for testing every edge.
};

/// Uses the shuffles finished so far. Throws an Error if the replicate with the true labels is not among them.
DifferenceTest testDifference(const Study& shuffles);
/// Nothing for a null study, or until the true labels and one shuffle have been fitted.
std::optional<DifferenceTest> differenceTestOf(const Study* shuffles);

/// The share of a study's refits in which an edge [from, to], or a link, has probability 0.5 or more.
struct Stability {
    int refits = 0;
    Grid<double> edge;
    Grid<double> link;
};

/// For a study of subsets or of sensitivity. Throws an Error if it has no replicate yet.
Stability summariseStability(const Study& study);
/// Nothing for a null study, or one with no replicate yet.
std::optional<Stability> stabilityOf(const Study* study);

} // namespace flingbn
