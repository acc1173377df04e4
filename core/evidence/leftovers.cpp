#include "core/evidence/leftovers.h"

#include "core/evidence/lagged.h"
#include "core/model/splines.h"
#include "core/pilot/centring.h"

#include <algorithm>
#include <utility>

namespace flingbn {
namespace {

/// Among nine lags, chance reaches this for about one pair in 250.
constexpr double clearZ = 3.5;
/// A basis that is a little off leaves correlations smaller than this, which many subjects would still detect.
constexpr double leastCorrelation = 0.1;

/// Orthonormal rows that span the functions at some times.
Matrix spanAt(const Matrix& coefficients, const Vector& times) {
    const Splines splines(coefficients.columns());
    Matrix rows(coefficients.rows(), static_cast<int>(times.size()));
    for (int k = 0; k < rows.rows(); ++k) {
        const std::span<double> row = rows.row(k);
        std::ranges::transform(times, row.begin(),
                               [&](double time) { return splines.evaluate(coefficients.row(k), time); });
        const double before = dot(row, row);
        for (int earlier = 0; earlier < k; ++earlier) {
            addScaled(row, -dot(row, rows.row(earlier)), rows.row(earlier));
        }
        const double after = dot(row, row);
        const double factor = after > 1e-12 * before ? 1 / std::sqrt(after) : 0;
        std::ranges::for_each(row, [=](double& value) { value *= factor; });
    }
    return rows;
}

/// The products of neighbouring leftovers, less what white noise of their size would give after the same projection.
double excessSmoothness(std::span<const double> leftovers, const Matrix& span) {
    const auto neighbours = [](std::span<const double> values) {
        return dot(values.first(values.size() - 1), values.subspan(1));
    };
    const double variance = dot(leftovers, leftovers) / (span.columns() - span.rows());
    double excess = neighbours(leftovers);
    for (int k = 0; k < span.rows(); ++k) {
        excess += variance * neighbours(span.row(k));
    }
    return excess;
}

} // namespace

// Least squares, not the pilot's scores: those are shrunk, and would leave part of the signal behind.
Leftovers::Leftovers(const ModelData& data) : curves_(data.centred), lags_(lagsFor(curves_)) {
    const Matrix coefficients = product(data.basis, data.curves.modes);
    const UnitTime unit(curves_);
    Matrix span;
    int grid = -1;
    Matrix excess(curves_.variableCount(), curves_.subjectCount());
    squares_.resize(curves_.variableCount());
    for (int i = 0; i < curves_.subjectCount(); ++i) {
        for (int j = 0; j < curves_.variableCount(); ++j) {
            const std::span<double> values = curves_.values(i, j);
            if (std::ssize(values) <= coefficients.rows()) {
                std::ranges::fill(values, 0);
                continue;
            }
            if (std::exchange(grid, curves_.gridNumber(i, j)) != curves_.gridNumber(i, j)) {
                span = spanAt(coefficients, unit(curves_.times(i, j)));
            }
            for (int k = 0; k < span.rows(); ++k) {
                addScaled(values, -dot(values, span.row(k)), span.row(k));
            }
            excess(j, i) = excessSmoothness(values, span);
            squares_[j] += dot(values, values) / curves_.subjectCount();
        }
    }
    // The projection also takes smoothness away, the more so the fewer points there are.
    const double freeShare = std::max(0.0, 1 - coefficients.rows() / pointsInACurve(curves_));
    scant_ = freeShare < 0.5;
    const auto isSmooth = [&](std::span<const double> shares) {
        const SubjectMean mean = meanOverSubjects(shares);
        // Coloured noise that the fit has recognised as such is no sign of more.
        return data.frame.noiseCorrelation == 0 && mean.z() >= clearZ &&
               mean.mean >= leastCorrelation * freeShare * freeShare;
    };
    Vector overall(curves_.subjectCount());
    for (int j = 0; j < curves_.variableCount(); ++j) {
        std::ranges::for_each(excess.row(j), [&](double& value) { value /= squares_[j] + 1e-100; });
        smooth_.push_back(isSmooth(excess.row(j)) ? 1 : 0);
        addScaled(overall, 1.0 / curves_.variableCount(), excess.row(j));
    }
    smoothOverall_ = isSmooth(overall);
}

bool Leftovers::related(Edge pair) const {
    const double least = 0.5 * leastCorrelation * std::sqrt(squares_[pair.from] * squares_[pair.to]);
    return std::ranges::any_of(laggedProducts(curves_, pair.from, pair.to, lags_), [=](const SubjectMean& products) {
        return std::abs(products.mean) > least && std::abs(products.z()) >= clearZ;
    });
}

} // namespace flingbn
