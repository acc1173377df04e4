#include "core/model/dynamic_draws.h"

#include "core/model/edge_pool.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {

std::vector<const DynamicDraw*> dynamicDraws(const Fit& fit) {
    std::vector<const DynamicDraw*> draws;
    for (const Chain& chain : fit.chains) {
        std::ranges::transform(chain.dynamicDraws, std::back_inserter(draws),
                               [](const DynamicDraw& draw) { return &draw; });
    }
    return draws;
}

const DynamicArrow* arrowOf(const DynamicDraw& draw, Edge edge) {
    const auto found = std::ranges::lower_bound(draw.arrows, edge, {}, &DynamicArrow::edge);
    return found != draw.arrows.end() && found->edge == edge ? &*found : nullptr;
}

std::span<const float> laggedEffects(const DynamicFrame& frame, const DynamicDraw& draw, Edge edge) {
    const auto found = std::ranges::lower_bound(frame.terms.delayed, edge);
    if (found == frame.terms.delayed.end() || *found != edge) {
        return {};
    }
    return std::span(draw.delayed).subspan((found - frame.terms.delayed.begin()) * frame.lags, frame.lags);
}

std::vector<const DynamicDraw*> drawsWith(std::vector<const DynamicDraw*> draws, Edge edge) {
    std::erase_if(draws, [=](const DynamicDraw* draw) { return arrowOf(*draw, edge) == nullptr; });
    return draws;
}

int delayedOnset(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge) {
    std::vector<double> sums(frame.lags);
    for (const DynamicDraw* draw : draws) {
        const std::span<const float> effects = laggedEffects(frame, *draw, edge);
        if (arrowOf(*draw, edge) != nullptr) {
            std::transform(effects.begin(), effects.end(), sums.begin(), sums.begin(), std::plus());
        }
    }
    // A delay beyond the last lag is extrapolated by coefficients of both signs, and then only their total has meaning.
    const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
    const bool net = 4 * std::abs(total) >= std::max(std::ranges::max(sums), -std::ranges::min(sums));
    std::ranges::for_each(sums, [=](double& sum) { sum = net && sum * total < 0 ? 0 : std::abs(sum); });
    const double least = 0.5 * std::ranges::max(sums);
    return 1 + static_cast<int>(std::ranges::find_if(sums, [=](double sum) { return sum >= least; }) - sums.begin());
}

int onsetLag(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge) {
    int lead = 0;
    for (const DynamicDraw* draw : draws) {
        if (const DynamicArrow* const arrow = arrowOf(*draw, edge)) {
            lead += arrow->delayed != 0 ? 1 : -1;
        }
    }
    return lead < 0 ? 0 : delayedOnset(frame, draws, edge);
}

double delayOf(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge) {
    const Coupling* const coupling = frame.trials ? couplingOf(*frame.trials, edge) : nullptr;
    return coupling != nullptr ? coupling->delay : onsetLag(frame, draws, edge) * frame.step;
}

const Coupling* couplingOf(const TrialFrame& frame, Edge edge) {
    const auto found = std::ranges::lower_bound(frame.couplings, edge, {}, &Coupling::edge);
    return found != frame.couplings.end() && found->edge == edge ? &*found : nullptr;
}

const Bend* bendOf(const DynamicFrame& frame, Edge edge) {
    const auto found = std::ranges::find(frame.bends, edge, &Bend::edge);
    return found != frame.bends.end() ? &*found : nullptr;
}

Fit partOf(const Fit& fit, GraphPart part) {
    Fit own{
        .settings = fit.settings, .variables = fit.variables, .termination = fit.termination, .dynamics = fit.dynamics};
    for (const Chain& chain : fit.chains) {
        own.chains.push_back({chain.number, chain.trace, chain.partSpells[static_cast<int>(part)]});
    }
    return own;
}

Grid<double> loopProbabilities(const Fit& fit) {
    if (!fit.dynamics) {
        return {fit.variableCount(), fit.variableCount()};
    }
    const Fit loops = partOf(fit, GraphPart::Loops);
    const ChainFrequencies chains = chainFrequencies(loops, loops.chains);
    Grid<double> byPair = pool(chains.grids, chains.weights).mean;
    for (int row = 0; row < byPair.rows(); ++row) {
        byPair(row, 1) = byPair(row, 0);
    }
    return squareOf(byPair, chains.pairs, fit.variableCount());
}

} // namespace flingbn
