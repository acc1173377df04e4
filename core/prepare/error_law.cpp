#include "core/prepare/error_law.h"

#include "core/numeric/distributions.h"
#include "core/numeric/median.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

constexpr std::size_t enoughDepartures = 400;

/// Student's t for the sound departures, and a Cauchy distribution of some width for the errors.
struct ErrorLaw {
    double scale = 1;
    double freedom = 1;
    double width = 1;
    double share = grossShare;
    double peak =
        std::exp(logGamma(0.5 * (freedom + 1)) - logGamma(0.5 * freedom)) / std::sqrt(freedom * std::numbers::pi);

    double sound(double size) const {
        return (1 - share) * peak / scale * std::pow(1 + size * size / (scale * scale * freedom), -0.5 * (freedom + 1));
    }
    double gross(double size) const { return share / (std::numbers::pi * width * (1 + size * size / (width * width))); }
};

} // namespace

// The stride is odd, so that it does not keep to one time of even curves.
double roughMedian(const Vector& values) {
    Vector some;
    for (std::size_t k = 0; k < values.size(); k += (values.size() / 1000) | 1U) {
        some.push_back(values[k]);
    }
    return median(std::move(some));
}

double errorLimit(const Vector& sizes, double width, double share) {
    // The largest tell the tails, so they are all kept, and the rest stand for their share.
    Vector sorted = sizes;
    std::erase(sorted, 0.0);
    if (sorted.size() < leastDepartures) {
        return HUGE_VAL;
    }
    const double usual = roughMedian(sorted);
    const std::size_t whole = std::min(sorted.size(), enoughDepartures / 2);
    std::nth_element(sorted.begin(), sorted.begin() + (whole - 1), sorted.end(), std::greater());
    const std::size_t stride = 1 + (sorted.size() - whole) / (enoughDepartures / 2);
    std::vector<std::pair<double, double>> weighted;
    for (std::size_t k = 0; k < sorted.size(); k += k < whole ? 1 : stride) {
        weighted.emplace_back(sorted[k], k < whole ? 1 : std::min(stride, sorted.size() - k));
    }
    std::pair<double, ErrorLaw> best = {-HUGE_VAL, {}};
    for (const double freedom : {0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0}) {
        const ErrorLaw law{usual / studentCutOff(0.25, freedom), freedom, std::max(width, usual), share};
        double sum = std::log(freedom) - 0.1 * freedom; // The prior of Juárez and Steel (2010).
        for (const auto& [size, weight] : weighted) {
            sum += weight * std::log(law.sound(size) + law.gross(size));
        }
        best = sum > best.first ? std::pair(sum, law) : best;
    }
    for (int step = 0; step < 200; ++step) {
        if (const double size = usual * std::pow(1.05, step); best.second.gross(size) > best.second.sound(size)) {
            return size;
        }
    }
    return HUGE_VAL;
}

} // namespace flingbn
