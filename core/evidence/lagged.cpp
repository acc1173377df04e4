#include "core/evidence/lagged.h"

#include "core/numeric/kernels.h"
#include "core/numeric/median.h"

#include <algorithm>

namespace flingbn {
namespace {

constexpr int mostOwnLags = 4;

template <typename Visit>
void forEachCurve(const CurveSet& curves, Visit visit) {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            visit(i, j, curves.times(i, j), curves.values(i, j));
        }
    }
}

/// Adds each of the later curve's values times the earlier curve's value so many observations before it.
void addProducts(const CurveSet& curves, int subject, int earlier, int later, std::span<double> byLag) {
    const std::span<const double> x = curves.values(subject, earlier);
    const std::span<const double> y = curves.values(subject, later);
    if (curves.gridNumber(subject, earlier) == curves.gridNumber(subject, later)) {
        for (std::size_t lag = 0; lag < std::min(byLag.size(), x.size()); ++lag) {
            byLag[lag] += dot(x.first(x.size() - lag), y.subspan(lag));
        }
        return;
    }
    const std::span<const double> times = curves.times(subject, earlier);
    std::size_t before = 0;
    for (std::size_t t = 0; t < y.size(); ++t) {
        const double now = curves.times(subject, later)[t];
        while (before < x.size() && times[before] < now) {
            ++before;
        }
        byLag[0] += before < x.size() && times[before] == now ? x[before] * y[t] : 0;
        for (std::size_t lag = 1; lag < byLag.size() && lag <= before; ++lag) {
            byLag[lag] += x[before - lag] * y[t];
        }
    }
}

} // namespace

double pointsInACurve(const CurveSet& curves) {
    double measured = 0;
    forEachCurve(curves, [&](int, int, auto times, auto) { measured += times.empty() ? 0 : 1; });
    return curves.observationCount() / std::max(measured, 1.0);
}

int lagsFor(const CurveSet& curves) {
    return std::clamp(static_cast<int>(pointsInACurve(curves) / 4), 1, mostOwnLags);
}

double typicalStep(const CurveSet& curves) {
    Vector steps;
    const bool shared = curves.sharesOneGrid();
    forEachCurve(curves, [&](int i, int j, auto times, auto) {
        for (std::size_t t = 1; t < times.size() && (!shared || i + j == 0); ++t) {
            steps.push_back(times[t] - times[t - 1]);
        }
    });
    return median(std::move(steps));
}

Targets::Targets(const CurveSet& curves, int variable, int lags) : curves_(curves), variable_(variable), starts_{0} {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const auto end = static_cast<int>(curves.times(i, variable).size());
        firsts_.push_back(std::min(lags, end));
        starts_.push_back(starts_.back() + end - firsts_.back());
    }
}

void Targets::fill(Rows& rows, int row, int variable, int lags, bool present) const {
    for (int i = 0; i < curves_.subjectCount(); ++i) {
        const std::span<const double> values = curves_.values(i, variable);
        const std::span<const double> times = curves_.times(i, variable);
        const std::span<const double> own =
            curves_.times(i, variable_).subspan(firsts_[i], starts_[i + 1] - starts_[i]);
        const int latest = firsts_[i] - (present ? 0 : 1);
        if (curves_.gridNumber(i, variable) == curves_.gridNumber(i, variable_) && latest + 1 >= lags) {
            for (int lag = 0; lag < lags; ++lag) {
                std::copy_n(values.begin() + latest - lag, own.size(), rows[row + lag] + starts_[i]);
            }
            continue;
        }
        int before = 0;
        for (int t = 0; t < std::ssize(own); ++t) {
            while (before < std::ssize(times) && (present ? times[before] <= own[t] : times[before] < own[t])) {
                ++before;
            }
            for (int lag = 0; lag < std::min(lags, before); ++lag) {
                rows[row + lag][starts_[i] + t] = values[before - 1 - lag];
            }
        }
    }
}

void Targets::store(const double* row, CurveSet& curves, int variable) const {
    for (int i = 0; i < curves_.subjectCount(); ++i) {
        curves.setCurve(i, variable, curves_.times(i, variable_).subspan(firsts_[i], starts_[i + 1] - starts_[i]),
                        {row + starts_[i], row + starts_[i + 1]});
    }
}

Rows residualOf(const Rows& rows, const Matrix& products, int count) {
    const Vector slopes =
        solveSemidefinite(block(products, 1, 1, count, count), Vector(&products(0, 1), &products(0, 1) + count));
    Rows residual(1, rows.length());
    kernels().scale(residual, Store::Replace, 1, rows.view(0));
    kernels().combine(residual, Store::Subtract, {slopes.data(), 0, 1}, rows.view(1, count));
    return residual;
}

std::vector<SubjectMean> laggedProducts(const CurveSet& curves, int a, int b, int most) {
    Matrix sums(2 * most + 1, curves.subjectCount());
    Vector byLag(most + 1);
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (const int sign : {-1, 1}) {
            std::ranges::fill(byLag, 0);
            addProducts(curves, i, sign > 0 ? a : b, sign > 0 ? b : a, byLag);
            for (int lag = 0; lag <= most; ++lag) {
                sums(most + sign * lag, i) = byLag[lag];
            }
        }
    }
    std::vector<SubjectMean> means;
    means.reserve(sums.rows());
    for (int row = 0; row < sums.rows(); ++row) {
        means.push_back(meanOverSubjects(sums.row(row)));
    }
    return means;
}

} // namespace flingbn
