#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"
#include "core/posterior/edges.h"

#include <optional>
#include <string>
#include <vector>

namespace flingbn {

/// Rank-normalised split R-hat and effective sample sizes. Each is empty where it is undefined, as for a constant.
/// R-hat is infinite if the chains stand still at different values.
struct Convergence {
    std::optional<double> rHat;
    std::optional<double> bulkSize;
    std::optional<double> tailSize;
};

struct QuantityDiagnostics {
    std::string key;   ///< For files: "log_posterior", "edge_count", "effect_size", "noise".
    std::string label; ///< For people: "Log posterior".
    Convergence convergence;
};

enum class Verdict {
    Agree,             ///< The chains found the same network.
    DifferentNetworks, ///< They found different ones, and their average is steady.
    Unsettled,         ///< They found different ones, and their average would change with the seed.
    TooFewChains,      ///< There is too little to compare.
};

/// About the chains, so its probabilities are those of the model alone.
struct Diagnostics {
    Verdict verdict = Verdict::TooFewChains;
    std::string verdictKey;  ///< For files: "agree", "different_networks", "unsettled", "too_few_chains".
    std::string headline;    ///< One plain sentence.
    std::string explanation; ///< What follows for the reader, with the figures behind it.
    std::vector<QuantityDiagnostics> quantities;
    Grid<double> firstHalf; ///< Edge probabilities from the even-numbered chains, by linked pair; empty with one chain.
    Grid<double> secondHalf;
    std::optional<double> halfCorrelation;
    double largestError = 0;           ///< The largest Monte Carlo error of any edge.
    int disputedEdges = 0;             ///< Edges that some chain is sure of and another is sure against.
    bool poorRHat = false;             ///< Though the chains agree on the network.
    bool drifting = false;             ///< One of the warnings says so.
    std::vector<std::string> warnings; ///< About the draws, such as a variable at the cap on parents.
};

/// The verdict and the figures behind it, without the slower quantities, halves and warnings.
Diagnostics judgeChains(const Fit& fit);

Diagnostics diagnose(const Fit& fit);

} // namespace flingbn
