#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"

#include <span>
#include <vector>

// Edge frequencies and their pooling, which both the stopping rule and the summaries need.
namespace flingbn {

/// The share of iterations first <= i < end in which a chain had each edge [from, to].
Grid<float> edgeFrequencies(const Chain& chain, int variableCount, int first, int end);

/// The same for some sorted pairs, which must include all that the chain ever linked: a row for each, with the pair's
/// own direction and then the reverse.
Grid<float> pairFrequencies(const Chain& chain, const std::vector<Edge>& pairs, int first, int end);

/// The pairs that some of a fit's chains or its checks link, sorted and with from < to.
std::vector<Edge> linkedPairs(const Fit& fit, std::span<const Chain> chains);

/// The frequencies of each chain that got past warm-up, with its weight: equal, unless a chain was stopped. Most pairs
/// of a large network are never linked, and take no room.
struct ChainFrequencies {
    std::vector<Edge> pairs; ///< The linkedPairs().
    std::vector<Grid<float>> grids;
    std::vector<double> weights;
};

ChainFrequencies chainFrequencies(const Fit& fit, std::span<const Chain> chains);

/// Values by pair as a square grid [from, to].
Grid<double> squareOf(const Grid<double>& byPair, const std::vector<Edge>& pairs, int variableCount);

/// A weighted mean of grids, and its standard error from their spread.
struct PooledGrid {
    Grid<double> mean;
    Grid<double> error; ///< Zero with fewer than two grids.
};

PooledGrid pool(std::span<const Grid<float>> grids, std::span<const double> weights);

/// How many times as many chains as were pooled it would take to be steady; 1 or less if it is. Steady means that
/// Monte Carlo error is at most 2% of the probabilities' sum of squares, so that another seed would correlate at about
/// 0.98, and that no edge's error is above 0.13, just over that of one dissenting chain in eight.
double shortfall(const PooledGrid& pooled);

/// The same for some of a fit's chains. On the scalp the checks shrink nearly every direction, and with it the chains'
/// disagreement, so there it is the shrunk probabilities that must be steady.
double shortfall(const Fit& fit, ChainFrequencies chains);

} // namespace flingbn
