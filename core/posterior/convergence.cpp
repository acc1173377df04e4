#include "core/posterior/convergence.h"

#include "core/numeric/dense.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

/// Each chain as two halves. The middle draw of an odd number is dropped.
Matrix split(const Matrix& chains) {
    Matrix halves(2 * chains.rows(), chains.columns() / 2);
    for (int c = 0; c < chains.rows(); ++c) {
        std::ranges::copy(chains.row(c).first(halves.columns()), halves.row(2 * c).begin());
        std::ranges::copy(chains.row(c).last(halves.columns()), halves.row(2 * c + 1).begin());
    }
    return halves;
}

Vector sortedValues(const Matrix& chains) {
    Vector sorted(chains.values().begin(), chains.values().end());
    std::ranges::sort(sorted);
    return sorted;
}

template <typename Function>
Matrix mapped(Matrix chains, Function function) {
    std::ranges::transform(chains.values(), chains.values().begin(), function);
    return chains;
}

/// The normal quantile of each value's rank, with ties sharing their mean rank.
Matrix normalScores(const Matrix& chains) {
    const Vector sorted = sortedValues(chains);
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return mapped(chains, [&](double value) {
        const auto ties = std::ranges::equal_range(sorted, value);
        const double rank = (ties.begin() - sorted.begin()) + (ties.size() + 1) / 2.0;
        return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * (rank - 0.375) / (sorted.size() + 0.25), InDoubles());
    });
}

bool constant(const Matrix& chains) {
    const auto [lowest, highest] = std::ranges::minmax(chains.values());
    return lowest == highest;
}

/// Chains less their means.
struct Centred {
    Matrix chains;
    double within = 0; ///< The mean of the chains' variances.
    double pooled = 0; ///< The estimate of the posterior variance that counts the differences between chains.

    explicit Centred(Matrix values) : chains(std::move(values)) {
        const double length = chains.columns();
        Vector means;
        for (int c = 0; c < chains.rows(); ++c) {
            means.push_back(std::accumulate(chains.row(c).begin(), chains.row(c).end(), 0.0) / length);
            std::ranges::for_each(chains.row(c), [&](double& value) { value -= means.back(); });
        }
        const double mean = std::accumulate(means.begin(), means.end(), 0.0) / means.size();
        std::ranges::for_each(means, [=](double& value) { value -= mean; });
        within = covariance(0) * length / (length - 1);
        pooled = covariance(0) + dot(means, means) / (means.size() - 1);
    }

    double covariance(int lag) const {
        double sum = 0;
        for (int c = 0; c < chains.rows(); ++c) {
            sum += dot(chains.row(c).subspan(lag), chains.row(c).first(chains.columns() - lag));
        }
        return sum / chains.values().size();
    }

    double correlation(int lag) const { return lag == 0 ? 1 : 1 - (within - covariance(lag)) / pooled; }
};

std::optional<double> rHat(const Matrix& chains) {
    if (constant(chains)) {
        return std::nullopt;
    }
    const Centred centred(chains);
    return centred.within < 1e-20 ? HUGE_VAL : std::sqrt(centred.pooled / centred.within);
}

// Geyer's estimate: autocorrelations are summed in pairs while those are positive, and each pair is capped by the last.
std::optional<double> effectiveSize(const Matrix& chains) {
    if (constant(chains)) {
        return std::nullopt;
    }
    const Centred centred(chains);
    double time = -1;
    double cap = 2;
    for (int lag = 0;; lag += 2) {
        const double even = centred.correlation(lag);
        const double pair = even + centred.correlation(lag + 1);
        if (pair <= 0 || lag >= chains.columns() - 5) {
            time += pair >= 0 ? even : std::max(even, 0.0);
            break;
        }
        cap = std::min(cap, pair);
        time += 2 * cap;
    }
    const double draws = chains.values().size();
    return draws / std::max(time, 1 / std::log10(draws));
}

} // namespace

Convergence convergenceOf(const Grid<double>& chains) {
    if (chains.rows() == 0 || chains.columns() < 12) {
        return {};
    }
    const Vector sorted = sortedValues(chains);
    const Matrix halves = split(chains);
    const Matrix bulk = normalScores(halves);
    const double median = quantile(sorted, 0.5);
    const Matrix folded = normalScores(mapped(halves, [=](double value) { return std::abs(value - median); }));
    const auto sizeBelow = [&](double probability) {
        return effectiveSize(
            mapped(halves, [limit = quantile(sorted, probability)](double v) { return v <= limit ? 1 : 0; }));
    };
    // An empty optional compares below any number, so an undefined part leaves the minimum undefined.
    return {std::max(rHat(bulk), rHat(folded)), effectiveSize(bulk), std::min(sizeBelow(0.05), sizeBelow(0.95))};
}

} // namespace flingbn
