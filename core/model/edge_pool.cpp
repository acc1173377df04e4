#include "core/model/edge_pool.h"

#include "core/model/checked.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

/// Fills a grid of zeros with each edge's share of the iterations, in the cell that `cellOf` gives it.
template <typename CellOf>
Grid<float> frequencies(Grid<float> shares, const Chain& chain, int first, int end, CellOf cellOf) {
    for (const EdgeSpell& spell : chain.spells) {
        const auto [row, column] = cellOf(spell.edge);
        shares(row, column) += std::max(0, std::min(spell.end, end) - std::max(spell.first, first));
    }
    for (float& share : shares.values()) {
        share /= std::max(1, end - first);
    }
    return shares;
}

} // namespace

Grid<float> edgeFrequencies(const Chain& chain, int variableCount, int first, int end) {
    return frequencies({variableCount, variableCount}, chain, first, end, [](Edge edge) { return edge; });
}

Grid<float> pairFrequencies(const Chain& chain, const std::vector<Edge>& pairs, int first, int end) {
    return frequencies({static_cast<int>(pairs.size()), 2}, chain, first, end, [&](Edge edge) {
        const auto row = static_cast<int>(std::ranges::lower_bound(pairs, unordered(edge)) - pairs.begin());
        return std::pair(row, edge == pairs[row] ? 0 : 1);
    });
}

std::vector<Edge> linkedPairs(const Fit& fit, std::span<const Chain> chains) {
    std::set<Edge> linked;
    for (const Chain& chain : chains) {
        for (const EdgeSpell& spell : chain.spells) {
            linked.insert(unordered(spell.edge));
        }
    }
    for (const LinkCheck& link : fit.checks ? std::span(fit.checks->links) : std::span<const LinkCheck>()) {
        linked.insert(unordered(link.edge));
    }
    return {linked.begin(), linked.end()};
}

ChainFrequencies chainFrequencies(const Fit& fit, std::span<const Chain> chains) {
    ChainFrequencies result{.pairs = linkedPairs(fit, chains)};
    const int first = fit.settings.warmup();
    for (const Chain& chain : chains) {
        if (const int kept = fit.keptIterations(chain); kept > 0) {
            result.grids.push_back(pairFrequencies(chain, result.pairs, first, first + kept));
            result.weights.push_back(kept);
        }
    }
    return result;
}

Grid<double> squareOf(const Grid<double>& byPair, const std::vector<Edge>& pairs, int variableCount) {
    Grid<double> square(variableCount, variableCount);
    for (int row = 0; row < byPair.rows(); ++row) {
        square(pairs[row].from, pairs[row].to) = byPair(row, 0);
        square(pairs[row].to, pairs[row].from) = byPair(row, 1);
    }
    return square;
}

PooledGrid pool(std::span<const Grid<float>> grids, std::span<const double> weights) {
    const Grid<double> zero(grids.front().rows(), grids.front().columns());
    PooledGrid pooled{zero, zero};
    const double totalWeight = std::accumulate(weights.begin(), weights.end(), 0.0);
    const double correction = grids.size() < 2 ? 0 : grids.size() / (grids.size() - 1.0);
    for (std::size_t cell = 0; cell < zero.values().size(); ++cell) {
        double sum = 0;
        for (std::size_t g = 0; g < grids.size(); ++g) {
            sum += weights[g] * grids[g].values()[cell];
        }
        const double mean = sum / totalWeight;
        double squares = 0;
        for (std::size_t g = 0; sum != 0 && g < grids.size(); ++g) {
            const double deviation = weights[g] * (grids[g].values()[cell] - mean);
            squares += deviation * deviation;
        }
        // Rounding drops the error of single precision, which could leave 0.9 just under a threshold of 0.9.
        pooled.mean.values()[cell] = std::round(mean * 1e6) / 1e6;
        pooled.error.values()[cell] = std::sqrt(correction * squares) / totalWeight;
    }
    return pooled;
}

// Squared errors fall in proportion to the number of chains.
double shortfall(const PooledGrid& pooled) {
    const auto squares = [](std::span<const double> values) {
        return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    };
    if (pooled.error.empty()) {
        return 0;
    }
    // The floor of one certain edge keeps an empty network from looking unsteady.
    const double errorShare = squares(pooled.error.values()) / std::max(1.0, squares(pooled.mean.values()));
    return std::max(errorShare / 0.02, std::pow(std::ranges::max(pooled.error.values()) / 0.13, 2));
}

double shortfall(const Fit& fit, ChainFrequencies chains) {
    if (fit.settings.checkDirections && isScalpRecording(fit.variables)) {
        std::ranges::for_each(chains.grids, [&](Grid<float>& grid) { checkPairs(grid, chains.pairs, {}); });
    }
    return shortfall(pool(chains.grids, chains.weights));
}

} // namespace flingbn
