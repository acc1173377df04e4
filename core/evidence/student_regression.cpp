#include "core/evidence/student_regression.h"

#include "core/model/chain_state.h"
#include "core/model/free/tails.h"
#include "core/model/free/terms.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {

Vector studentLogDensities(const Rows& response, const std::vector<const Rows*>& causes, int subjects) {
    constexpr int fittingRounds = 4;
    const int components = response.count();
    const Tails tails(components, false);
    Rows design(1 + components * static_cast<int>(causes.size()), subjects);
    std::fill_n(design[0], subjects, 1);
    for (int slot = 0; slot < std::ssize(causes); ++slot) {
        kernels().scale(design.span(1 + slot * components, components), Store::Replace, 1, *causes[slot]);
    }
    Rows weights = equalWeights(subjects);
    const auto weighted = [&](Rows rows) {
        for (int row = 0; row < rows.count(); ++row) {
            kernels().multiply(rows.span(row), Store::Replace, rows.view(row), weights);
        }
        return rows;
    };
    Vector densities(subjects);
    for (int round = 0; round < fittingRounds; ++round) {
        const Rows left = weighted(design);
        const Matrix effects = crossProducts(response, left) * inverse(ridged(crossProducts(left, design)));
        Rows residuals = response;
        kernels().combine(residuals, Store::Subtract, coefficientsOf(effects), design);
        const Matrix shape = subjects * inverse(ridged(crossProducts(weighted(residuals), residuals)));
        const Vector distances = distancesOf(residuals, shape, subjects);
        const Tails::Profile profile = tails.profile(distances);
        const int tail = profile.best();
        const double factor = profile.factors[tail];
        const double normaliser = 0.5 * (logDeterminant(shape) + components * std::log(factor));
        for (int i = 0; i < subjects; ++i) {
            weights[0][i] = tails.weight(tail, factor * distances[i]);
            densities[i] =
                round + 1 < fittingRounds ? 0 : normaliser + tails.logDensity(tail, std::array{factor * distances[i]});
        }
    }
    return densities;
}

} // namespace flingbn
