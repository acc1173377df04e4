#include "core/posterior/draws.h"

#include "core/base/error.h"
#include "core/model/splines.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

const char* const noDraws =
    "The fit was stopped during warm-up, so it has no draws to summarise. Continue it, or fit again.";

} // namespace

void requireDraws(const Fit& fit) {
    if (!fit.hasDraws()) {
        throw Error(noDraws);
    }
}

std::vector<const Draw*> allDraws(const Fit& fit) {
    std::vector<const Draw*> draws;
    for (const Chain& chain : fit.basisChains()) {
        for (const Draw& draw : chain.draws) {
            draws.push_back(&draw);
        }
    }
    if (draws.empty()) {
        throw Error(noDraws);
    }
    return draws;
}

std::vector<const Draw*> effectDraws(const Fit& fit, Reading reading) {
    if (reading == Reading::ModelAlone || !fit.checks || fit.checks->draws.empty()) {
        return allDraws(fit);
    }
    std::vector<const Draw*> draws(fit.checks->draws.size());
    std::ranges::transform(fit.checks->draws, draws.begin(), [](const Draw& draw) { return &draw; });
    return draws;
}

std::vector<double> fittedTimes(const Fit& fit, int points) {
    std::vector<double> times(points);
    for (int t = 0; t < points; ++t) {
        times[t] = std::lerp(fit.frame.timeStart, fit.frame.timeEnd, t / (points - 1.0));
    }
    return times;
}

std::vector<double> weightsOf(const FitFrame& frame) {
    constexpr int points = 241;
    return frame.timeWeights.size() < 2 ? std::vector<double>(points, 1.0 / points) : frame.timeWeights;
}

Grid<double> basisValues(const Draw& draw, int points) {
    const Splines splines(draw.basis.columns());
    Grid<double> values(draw.basis.rows(), points);
    for (int t = 0; t < points; ++t) {
        const Splines::Local local = splines.at(t / (points - 1.0));
        for (int k = 0; k < values.rows(); ++k) {
            values(k, t) =
                std::inner_product(local.values.begin(), local.values.end(), &draw.basis(k, local.first), 0.0);
        }
    }
    return values;
}

double quantile(const std::vector<double>& sorted, double probability) {
    const double position = probability * (sorted.size() - 1);
    const auto below = static_cast<std::size_t>(position);
    return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], position - below);
}

Band bandOf(const Grid<double>& samples) {
    Band band;
    std::vector<double> column(samples.rows());
    for (int t = 0; t < samples.columns(); ++t) {
        for (int draw = 0; draw < samples.rows(); ++draw) {
            column[draw] = samples(draw, t);
        }
        std::ranges::sort(column);
        band.mean.push_back(std::accumulate(column.begin(), column.end(), 0.0) / column.size());
        band.lower.push_back(quantile(column, 0.025));
        band.upper.push_back(quantile(column, 0.975));
    }
    return band;
}

Grid<double> blockOf(const Draw& draw, int edge) {
    Grid<double> block(draw.basis.rows(), draw.basis.rows());
    std::ranges::copy(draw.effects.row(edge), block.values().begin());
    return block;
}

} // namespace flingbn
