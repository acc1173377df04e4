#include "core/pilot/residuals.h"

#include "core/model/chain_state.h"
#include "core/model/splines.h"
#include "core/pilot/centring.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

Vector rowSums(const Rows& rows) {
    Vector sums(rows.count());
    for (int row = 0; row < rows.count(); ++row) {
        sums[row] = std::accumulate(rows[row], rows[row] + rows.length(), 0.0);
    }
    return sums;
}

void subtractCurve(ReducedCurves& reduced, int variable, std::span<const double> coefficients) {
    ReducedVariable& data = reduced.variables[variable];
    Matrix curve(1, reduced.splineCount());
    std::ranges::copy(coefficients, curve.row(0).begin());
    Rows ones(1, reduced.subjectCount);
    std::fill_n(ones[0], reduced.subjectCount, 1);
    // |w - Cm|^2 = w'w - m'C'w - m'C'(w - Cm)
    data.squares -= dot(coefficients, rowSums(data.projections));
    data.projections = splineResiduals(reduced, variable, curve, ones);
    data.squares -= dot(coefficients, rowSums(data.projections));
}

} // namespace

// For first-order autoregression the mean squared differences at lags 1, 2 and 3 are as 1 : 1 + r : 1 + r + r^2.
// Unlike the residuals' own correlation, they barely notice that the fit took away the slowest part of the noise.
NoiseColour noiseColour(const CurveSet& curves, const ReducedCurves& reduced, const Pilot& pilot) {
    constexpr long long enoughValues = 100000;
    const Splines splines(reduced.splineCount());
    const Matrix loadings = transposed(pilot.basis() * reduced.modes);
    const UnitTime unit(curves);
    const long long stride = 1 + curves.observationCount() / enoughValues;
    std::array<double, 4> squares = {};
    Vector scores(pilot.componentCount());
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (long long i = j % stride; i < curves.subjectCount(); i += stride) {
            for (int k = 0; k < pilot.componentCount(); ++k) {
                scores[k] = pilot.scores(j)[k][i];
            }
            const Vector coefficients = loadings * scores;
            const std::span<const double> times = curves.times(i, j);
            Vector residuals(curves.values(i, j).begin(), curves.values(i, j).end());
            for (std::size_t t = 0; t < times.size(); ++t) {
                residuals[t] -= splines.evaluate(std::span(coefficients), unit(times[t]));
                for (int lag = 1; t >= 3 && lag <= 3; ++lag) {
                    squares[lag] += std::pow(residuals[t] - residuals[t - lag], 2) / pilot.noiseVariances()[j];
                }
            }
        }
    }
    if (squares[1] <= 0) {
        return {};
    }
    const double r = squares[2] / squares[1] - 1;
    return {std::min(r, 1.0), std::abs(r) < 0.97 && std::abs(squares[3] / squares[1] / (1 + r + r * r) - 1) < 0.1};
}

bool residualsAreShared(const CurveSet& curves, const ReducedCurves& reduced, const Pilot& pilot) {
    constexpr int mostVariables = 128;
    constexpr int enoughValues = 5000;
    constexpr double leastCorrelation = 0.2;
    const Splines splines(reduced.splineCount());
    const Vector times = UnitTime(curves)(curves.times(0, 0));
    const Matrix coefficients = pilot.basis() * reduced.modes;
    const int points = static_cast<int>(times.size());
    const int variables = std::min(curves.variableCount(), mostVariables);
    const int subjects = std::min(curves.subjectCount(), 1 + enoughValues / points);
    Rows residuals(variables, subjects * points);
    Matrix functions(pilot.componentCount(), points);
    for (int k = 0; k < functions.rows(); ++k) {
        std::ranges::transform(times, functions.row(k).begin(),
                               [&](double time) { return splines.evaluate(coefficients.row(k), time); });
    }
    for (int j = 0; j < variables; ++j) {
        for (int picked = 0; picked < subjects; ++picked) {
            const auto i = static_cast<int>(1LL * picked * curves.subjectCount() / subjects);
            const std::span<double> own(residuals[j] + picked * points, points);
            std::ranges::copy(curves.values(i, j), own.begin());
            for (int k = 0; k < functions.rows(); ++k) {
                addScaled(own, -pilot.scores(j)[k][i], functions.row(k));
            }
        }
    }
    const Matrix products = crossProducts(residuals, residuals);
    const double least = std::max(leastCorrelation, 5 / std::sqrt(subjects * points));
    int following = 0;
    for (int a = 0; a < variables; ++a) {
        bool follows = false;
        for (int b = 0; b < variables; ++b) {
            follows =
                follows || (a != b && std::abs(products(a, b)) > least * std::sqrt(products(a, a) * products(b, b)));
        }
        following += follows ? 1 : 0;
    }
    return 2 * following >= variables;
}

Matrix recentre(ReducedCurves& reduced, const Pilot& pilot) {
    const Matrix coefficients = pilot.basis() * reduced.modes;
    Matrix subtracted(reduced.variableCount(), reduced.splineCount());
    for (int j = 0; j < reduced.variableCount(); ++j) {
        Matrix gram = reduced.gramOfBands(rowSums(reduced.variables[j].bands));
        for (int mode = 0; mode < gram.rows(); ++mode) {
            gram(mode, mode) += 1 + 10 * reduced.roughness[mode] / reduced.roughness.back();
        }
        const Rows residuals = splineResiduals(reduced, j, coefficients, pilot.scores(j));
        Vector shift = solveSemidefinite(std::move(gram), reduced.modes * rowSums(residuals));
        const Vector scoreSums = rowSums(pilot.scores(j));
        for (int k = 0; k < pilot.componentCount(); ++k) {
            addScaled(shift, scoreSums[k] / reduced.subjectCount, pilot.basis().row(k));
        }
        std::ranges::copy(transposed(reduced.modes) * shift, subtracted.row(j).begin());
        subtractCurve(reduced, j, subtracted.row(j));
    }
    return subtracted;
}

} // namespace flingbn
