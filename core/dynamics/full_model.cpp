#include "core/dynamics/full_model.h"

#include "core/dynamics/constants.h"
#include "core/dynamics/information.h"
#include "core/numeric/median.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace flingbn::dynamics {
namespace {

/// The time that the information takes grows with the cube of their number.
constexpr int mostDelayedCoefficients = 1000;
constexpr std::size_t mostPartialCorrelations = 325;

double stepCount(const Panel& panel) {
    return std::accumulate(panel.batches.begin(), panel.batches.end(), 0.0, [](double sum, const Batch& batch) {
        return sum + batch.weight * batch.width() * batch.steps();
    });
}

/// The share of the median variable's values that come one step after its last. Visits for other variables do not
/// count.
double adjacentShare(const Panel& panel) {
    Vector values(panel.variables);
    Vector shares(panel.variables);
    for (const Batch& batch : panel.batches) {
        const double series = batch.weight * batch.width();
        std::vector<int> last(panel.variables, -2);
        for (int t = 0; t < batch.steps(); ++t) {
            for (const int j : batch.seen[t]) {
                values[j] += series;
                shares[j] += std::exchange(last[j], t) == t - 1 ? series : 0;
            }
        }
    }
    std::ranges::transform(shares, values, shares.begin(),
                           [](double some, double all) { return all > 0 ? some / all : 0; });
    return median(shares);
}

/// Each variable fitted alone. From one start for all, a joint climb is very slow where some change within minutes
/// and others over days, and more lags would win only for having climbed longer.
Parameters separateFits(const Panel& panel, const Task& task) {
    Parameters all = plainParameters(panel);
    task.forEach(panel.variables, [&](int j) {
        const Panel alone = withVariables(panel, {j});
        const Parameters own = findMode(alone, plainParameters(alone), {}, {task.stop}, roughSteps).parameters;
        all.effects(j, j) = own.effects(0, 0);
        all.innovations(j, j) = own.innovations(0, 0);
        all.levels(j, j) = own.levels(0, 0);
        all.noise[j] = own.noise[0];
        std::ranges::copy(own.roles.values(), all.roles.row(j).begin());
    });
    return all;
}

/// The stand-ins for coarse readings and the parameters depend on each other, and settle in a few rounds.
Mode settled(Mode mode, Panel& panel, const Readings& readings, const Task& task) {
    constexpr int rounds = 3;
    for (int round = 0; round < rounds && readings.anyCoarse(); ++round) {
        readings.propagate(panel, mode, task);
        readings.propagate(panel, mode, task);
        mode = findMode(panel, std::move(mode.parameters), {}, task, roughSteps / 2);
    }
    return mode;
}

Mode withBestLags(Mode best, const Panel& panel, const Task& task) {
    // Where hardly any values are one step apart, a second lag only fits oscillations between them that no one saw.
    if (adjacentShare(panel) < 0.5 / stepsInAGap) {
        return best;
    }
    const int steps = std::ranges::max_element(panel.batches, {}, &Batch::steps)->steps();
    const int p = panel.variables;
    const auto price = [&](int lags) {
        const int parameters = parameterCount(p, lags);
        return parameters * smallSampleFactor(panel, parameters);
    };
    // A delay may skip the shorter lags. Where series share their covariances, it costs little to look further.
    const bool cheap = std::ssize(panel.batches) <= workParts;
    // Visits that are mostly several steps apart cannot tell the longest lags from each other.
    const bool sparse = 2 * visitCount(panel) < stepCount(panel);
    for (const int lags : std::span(lagChoices).subspan(1, lagChoices.size() - (sparse ? 2 : 1))) {
        if (2 * lags >= steps || p * p * lags > 4 * mostDelayedCoefficients) {
            break;
        }
        Mode longer = findMode(panel, withLags(best.parameters, lags), {}, task, roughSteps);
        if (longer.likelihood.value - best.likelihood.value > price(lags) - price(best.parameters.lags())) {
            best = std::move(longer);
        } else if (!cheap) {
            break;
        }
    }
    return best;
}

/// The edges with the largest sizes, sorted.
std::vector<Edge> strongest(std::vector<std::pair<double, Edge>> sized, std::size_t count) {
    std::ranges::sort(sized, std::greater());
    std::vector<Edge> edges(std::min(count, sized.size()));
    std::ranges::transform(std::span(sized).first(edges.size()), edges.begin(), &std::pair<double, Edge>::second);
    std::ranges::sort(edges);
    return edges;
}

std::vector<Edge> strongestPairs(const Matrix& covariance) {
    const Matrix partial = partialCorrelations(covariance);
    std::vector<std::pair<double, Edge>> sized;
    for (int a = 0; a < partial.rows(); ++a) {
        for (int b = a + 1; b < partial.rows(); ++b) {
            sized.emplace_back(std::abs(partial(a, b)), Edge{a, b});
        }
    }
    return strongest(std::move(sized), mostPartialCorrelations);
}

/// By the gain that each would have if the states were seen.
std::vector<Edge> strongestEffects(const Mode& mode, const std::vector<Edge>& required, int count) {
    const Parameters& parameters = mode.parameters;
    const int p = parameters.variables();
    const Matrix precision = inverse(mode.likelihood.stationary);
    std::vector<std::pair<double, Edge>> sized;
    for (int cause = 0; cause < p; ++cause) {
        std::vector<int> columns;
        for (int column = cause; column < parameters.moving(); column += p) {
            columns.push_back(column);
        }
        const Matrix own = inverse(selected(precision, columns));
        for (int effect = 0; effect < p; ++effect) {
            Vector lagged(columns.size());
            std::ranges::transform(columns, lagged.begin(),
                                   [&](int column) { return parameters.effects(effect, column); });
            const bool kept = cause == effect || std::ranges::count(required, Edge{cause, effect}) > 0;
            const double gain = dot(lagged, own * lagged) / parameters.innovations(effect, effect);
            sized.emplace_back(kept ? HUGE_VAL : gain, Edge{cause, effect});
        }
    }
    return strongest(std::move(sized), count);
}

Mode refittedWith(const std::vector<Edge>& edges, const Mode& mode, const Panel& panel, const Task& task) {
    Grid<char> free(panel.variables, panel.variables);
    for (const auto [cause, effect] : edges) {
        free(effect, cause) = 1;
    }
    Parameters start = mode.parameters;
    for (int effect = 0; effect < panel.variables; ++effect) {
        for (int column = 0; column < start.moving(); ++column) {
            start.effects(effect, column) *= free(effect, column % panel.variables);
        }
    }
    if (!stationaryCovariance(start)) {
        start.effects = withLags(plainParameters(panel), start.lags()).effects;
    }
    return findMode(panel, std::move(start), {free}, task);
}

} // namespace

FullModel fitFullModel(Readings& readings, const Design& design, const Lattice& lattice, std::optional<int> lags,
                       const std::vector<Edge>& required, const Task& task) {
    task.report(0, "Fitting each variable alone");
    const ModelData& data = readings.data();
    const CurveSet placed = onLattice(data.centred, lattice);
    FullModel model{.lattice = lattice, .panel = panelOf(placed, lattice, design)};
    Panel& panel = model.panel;
    readings.attach(panel, placed, lattice);
    std::vector<int> variables(panel.variables);
    std::iota(variables.begin(), variables.end(), 0);
    model.shapes = addOwnShapes(panel, data, placed, lattice, variables, placed.subjectsOf(""), task);
    Mode rough = settled(findMode(panel, separateFits(panel, task), {}, task, roughSteps), panel, readings, task);
    const Parameters start =
        lags ? withLags(rough.parameters, *lags) : withBestLags(std::move(rough), panel, task).parameters;
    const int p = panel.variables;
    const int kept = std::max(2 * p + static_cast<int>(required.size()), mostDelayedCoefficients / start.lags());
    // A fit that only screens the effects need not reach its mode, since the refit climbs on from it.
    model.mode = kept < p * p ? findMode(panel, start, {}, task, roughSteps) : findMode(panel, start, {}, task);
    model.terms.delayed = strongestEffects(model.mode, required, kept);
    if (kept < p * p) {
        model.mode = refittedWith(model.terms.delayed, model.mode, panel, task);
    }
    model.terms.sameTime = strongestPairs(model.mode.parameters.innovations);
    model.terms.between = strongestPairs(model.mode.parameters.levels);
    model.screened = kept < p * p || 2 * std::ssize(model.terms.sameTime) < p * (p - 1);
    return model;
}

} // namespace flingbn::dynamics
