#pragma once

#include "core/data/grid.h"
#include "core/model/fit.h"

#include <span>
#include <vector>

// Edge frequencies and their pooling, which both the stopping rule and the summaries need.
namespace flingbn {

/// The share of iterations first <= i < end in which a chain had each edge [from, to].
Grid<float> edgeFrequencies(const Chain& chain, int variableCount, int first, int end);

/// A weighted mean of grids, and its standard error from their spread.
struct PooledGrid {
    Grid<double> mean;
    Grid<double> error; ///< Zero with fewer than two grids.
};

PooledGrid pool(std::span<const Grid<float>> grids, std::span<const double> weights);

/// The share of the pooled probabilities' sum of squares that is not Monte Carlo error. In a sparse network it is
/// about the correlation to be expected with the probabilities from another seed.
double repeatability(const PooledGrid& pooled);

/// Chains are added until repeatability reaches this.
constexpr double wantedRepeatability = 0.98;

} // namespace flingbn
