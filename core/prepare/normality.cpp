#include "core/prepare/normality.h"

#include "core/data/visits.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

// Coefficients from the constant term up.
double polynomial(double x, std::initializer_list<double> coefficients) {
    double value = 0;
    double power = 1;
    for (const double coefficient : coefficients) {
        value += coefficient * power;
        power *= x;
    }
    return value;
}

// The weights of the n / 2 differences between the largest and the smallest values, outermost first.
std::vector<double> weightsFor(std::size_t n) {
    if (n == 3) {
        return {std::sqrt(0.5)};
    }
    std::vector<double> scores(n / 2);
    double squares = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
        scores[i] = std::numbers::sqrt2 * boost::math::erfc_inv(2 * (i + 0.625) / (n + 0.25));
        squares += 2 * scores[i] * scores[i];
    }
    const double u = 1 / std::sqrt(n);
    std::vector<double> weights = {scores[0] / std::sqrt(squares) +
                                   polynomial(u, {0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056})};
    if (n > 5) {
        weights.push_back(scores[1] / std::sqrt(squares) +
                          polynomial(u, {0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633}));
    }
    double share = 1;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        squares -= 2 * scores[i] * scores[i];
        share -= 2 * weights[i] * weights[i];
    }
    while (weights.size() < scores.size()) {
        weights.push_back(scores[weights.size()] * std::sqrt(share / squares));
    }
    return weights;
}

double pValueOf(double statistic, double n) {
    if (n == 3) {
        return std::max(0.0, 6 / std::numbers::pi * std::asin(std::sqrt(statistic)) - 2);
    }
    const double y = std::log1p(-statistic);
    double z = 0;
    if (n <= 11) {
        const double bound = polynomial(n, {-2.273, 0.459});
        if (y >= bound) {
            return 0;
        }
        z = (-std::log(bound - y) - polynomial(n, {0.5440, -0.39978, 0.025054, -0.0006714})) /
            std::exp(polynomial(n, {1.3822, -0.77857, 0.062767, -0.0020322}));
    } else {
        z = (y - polynomial(std::log(n), {-1.5861, -0.31082, -0.083751, 0.0038915})) /
            std::exp(polynomial(std::log(n), {-0.4803, -0.082676, 0.0030302}));
    }
    return std::erfc(z / std::numbers::sqrt2) / 2;
}

// The start of each stretch of time.
std::vector<double> stretchStarts(const CurveSet& curves, std::size_t most) {
    std::vector<double> all;
    const int subjects = curves.sharesOneGrid() ? 1 : curves.subjectCount();
    std::size_t fullest = 1;
    for (int s = 0; s < subjects; ++s) {
        const std::vector<double> visits = visitTimes(curves, s);
        all.insert(all.end(), visits.begin(), visits.end());
        for (int v = 0; v < curves.variableCount(); ++v) {
            fullest = std::max(fullest, curves.times(s, v).size());
        }
    }
    std::ranges::sort(all);
    std::vector<double> starts;
    const std::size_t count = all.empty() ? 0 : std::min({most, fullest, (all.size() + subjects - 1) / subjects});
    starts.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        starts.push_back(all[i * all.size() / count]);
    }
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    return starts;
}

} // namespace

std::optional<ShapiroWilk::Result> ShapiroWilk::test(std::vector<double> sample) {
    const std::size_t n = sample.size();
    std::ranges::sort(sample);
    if (n < 3 || n > largestSample || !std::isnormal(sample.back() - sample.front())) {
        return std::nullopt;
    }
    const double range = sample.back() - sample.front();
    std::vector<double>& weights = weightsBySize_[n];
    if (weights.empty()) {
        weights = weightsFor(n);
    }
    const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / n;
    double squares = 0;
    for (const double value : sample) {
        squares += (value - mean) / range * ((value - mean) / range);
    }
    double slope = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        slope += weights[i] * (sample[n - 1 - i] - sample[i]) / range;
    }
    const double statistic = std::min(1.0, slope * slope / squares);
    return Result{statistic, pValueOf(statistic, n)};
}

NormalityMap normalityMap(const CurveSet& curves, int mostTimes, const Task& task) {
    NormalityMap map{stretchStarts(curves, mostTimes)};
    const int count = static_cast<int>(map.times.size());
    map.pValues = Grid<double>(curves.variableCount(), count, NAN);
    ShapiroWilk shapiroWilk;
    for (int v = 0; v < curves.variableCount(); ++v) {
        task.check();
        std::vector<std::vector<double>> samples(count);
        for (int s = 0; s < curves.subjectCount(); ++s) {
            const std::span<const double> times = curves.times(s, v);
            for (int t = 0; t < count; ++t) {
                const auto first = std::ranges::lower_bound(times, map.times[t]);
                if (first != times.end() && (t + 1 == count || *first < map.times[t + 1]) &&
                    samples[t].size() < ShapiroWilk::largestSample) {
                    samples[t].push_back(curves.values(s, v)[first - times.begin()]);
                }
            }
        }
        for (int t = 0; t < count; ++t) {
            if (const auto result = shapiroWilk.test(std::move(samples[t]))) {
                map.pValues(v, t) = result->pValue;
            }
        }
    }
    return map;
}

} // namespace flingbn
