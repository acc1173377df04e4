#include "core/runs/checking.h"

#include "core/evidence/direction_checks.h"
#include "core/model/checked.h"
#include "core/model/edge_pool.h"
#include "core/sampler/chain.h"
#include "core/sampler/given_graphs.h"
#include "core/sampler/law_choice.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// If the checks move no probability further than this, the chains' own draws stand for the checked network too.
constexpr float slightChange = 0.1F;

} // namespace

std::optional<DirectionChecks> checksOf(const Fit& fit, const Model& model, const ModelData& data, const Task& task) {
    if (!fit.settings.checkDirections || !fit.hasDraws()) {
        return std::nullopt;
    }
    const ChainFrequencies chains = chainFrequencies(fit, fit.chains);
    Grid<float> pooled(fit.variableCount(), fit.variableCount());
    const Grid<double> mean = squareOf(pool(chains.grids, chains.weights).mean, chains.pairs, fit.variableCount());
    std::ranges::copy(mean.values(), pooled.values().begin());
    DirectionChecks checks = checkDirections(data, model.rules.withHidden(0), pooled, task);
    const Grid<float> probability = checked(pooled, checks.links);
    const auto near = [](float a, float b) { return std::abs(a - b) <= slightChange; };
    if (!std::ranges::equal(probability.values(), pooled.values(), near)) {
        checks.draws = drawGivenGraphs(model, data, probability, fit.settings.seed, task);
    }
    return checks;
}

std::optional<DirectionChecks> checksOf(const Fit& fit, const CurveSet& curves, const Task& task) {
    if (!fit.settings.checkDirections) {
        return std::nullopt;
    }
    const ModelData data = prepareFit(curves, fit.settings, task);
    return checksOf(fit, modelOf(data, fit.settings, fit.variables), data, task);
}

} // namespace flingbn
