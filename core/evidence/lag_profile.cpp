#include "core/evidence/lag_profile.h"

#include "core/evidence/lagged.h"
#include "core/model/chain_state.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double leastProfilePoints = 2.5;
constexpr double onsetShare = 0.4;
constexpr int mostProfileLags = 8;

} // namespace

LagProfile lagProfile(const CurveSet& curves, Edge pair) {
    if (pointsInACurve(curves) < leastProfilePoints) {
        return {};
    }
    const int lags = lagsFor(curves);
    CurveSet innovations(curves.subjects(), std::vector<Variable>(2));
    double size = 1;
    for (const int end : {0, 1}) {
        const int variable = end == 0 ? pair.from : pair.to;
        const Targets targets(curves, variable, lags);
        if (targets.count() < 5 * lags) {
            return {};
        }
        Rows rows(1 + lags, targets.count());
        targets.fill(rows, 0, variable, lags + 1, true);
        const Rows residual = residualOf(rows, crossProducts(rows, rows), lags);
        targets.store(residual[0], innovations, end);
        size *= std::sqrt(kernels().dot(residual, residual) / curves.subjectCount()) + 1e-100;
    }
    LagProfile result{typicalStep(curves)};
    const int most = std::clamp(static_cast<int>(pointsInACurve(innovations) / 2), 1, mostProfileLags);
    for (const SubjectMean& products : laggedProducts(innovations, 0, 1, most)) {
        result.correlations.push_back(static_cast<float>(products.mean / size));
        result.errors.push_back(static_cast<float>(products.error / size));
    }
    return result;
}

double delayOf(const LagProfile& profile) {
    const int most = static_cast<int>(profile.correlations.size()) / 2;
    const auto excess = [&](int lag) {
        return std::pow(profile.correlations[most + lag], 2) - std::pow(profile.correlations[most - lag], 2);
    };
    int best = 1;
    for (int lag = 2; lag <= most; ++lag) {
        best = excess(lag) > excess(best) ? lag : best;
    }
    // The cause's own memory carries the correlation on, so the delay is where it sets in.
    const double least = onsetShare * excess(best);
    while (best > 1 && excess(best - 1) >= least) {
        --best;
    }
    return best * profile.step;
}

} // namespace flingbn
