#include "core/io/recordings/stamps.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

double quantileOfSteps(std::vector<double> steps, double share) {
    std::erase_if(steps, [](double step) { return !(step > 0 && std::isfinite(step)); });
    const auto wanted = steps.begin() + static_cast<std::ptrdiff_t>(share * steps.size());
    std::ranges::nth_element(steps, wanted);
    return steps.empty() ? 0 : *wanted;
}

std::vector<double> stepsOver(std::span<const double> seconds, std::size_t span) {
    std::vector<double> steps;
    for (std::size_t i = span; i < seconds.size(); i += 1 + span / 8) {
        steps.push_back((seconds[i] - seconds[i - span]) / span);
    }
    return steps;
}

// How far stamps stray from even ones, in a stretch that has lost nothing.
double jitterOfStamps(std::span<const double> seconds, std::size_t span, double usual) {
    std::vector<double> ranges;
    for (std::size_t first = 0; first + span <= seconds.size(); first += span) {
        double least = 0;
        double most = 0;
        for (std::size_t i = 1; i < span; ++i) {
            least = std::min(least, seconds[first + i] - seconds[first] - i * usual);
            most = std::max(most, seconds[first + i] - seconds[first] - i * usual);
        }
        ranges.push_back(most - least + 1e-9);
    }
    return quantileOfSteps(std::move(ranges), 0.3);
}

} // namespace

std::vector<long long> stampGaps(std::span<const double> seconds) {
    const long long count = std::ssize(seconds);
    const std::size_t span = std::clamp<std::size_t>(seconds.size() / 8, 1, 240);
    const double usual = quantileOfSteps(stepsOver(seconds, span), 0.5);
    const double pause = std::max(3 * usual, 2 * jitterOfStamps(seconds, span, usual));
    std::vector<long long> gaps;
    for (long long i = 1; i < count; ++i) {
        const double step = seconds[i] - seconds[i - 1];
        if (!(std::abs(step) <= 0.5 + 1.5 * usual)) {
            gaps.push_back(i);
        } else if (step > pause && usual > 0) {
            // Stamps are never early, so after a loss even the promptest of them lag behind those before it.
            const auto reach = static_cast<long long>(std::min(span + 3 * step / usual, 2000.0));
            const auto leastLag = [&](long long first, long long last) {
                double least = HUGE_VAL;
                for (long long j = std::max(0LL, first); j < std::min(count, last); ++j) {
                    least = std::min(least, seconds[j] - seconds[i] - (j - i) * usual);
                }
                return least;
            };
            gaps.insert(gaps.end(), leastLag(i, i + reach) - leastLag(i - reach, i) > std::max(step / 2, pause) ? 1 : 0,
                        i);
        }
    }
    return gaps;
}

double rateOfStamps(std::span<const double> seconds, std::span<const long long> gaps) {
    double lasted = seconds.back() - seconds.front();
    std::ranges::for_each(gaps, [&](long long gap) { lasted -= seconds[gap] - seconds[gap - 1]; });
    const double measured = lasted > 0 ? (seconds.size() - 1.0 - gaps.size()) / lasted : 0;
    for (const double rate : {125, 128, 160, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048}) {
        if (std::abs(measured / rate - 1) < 0.005) {
            return rate;
        }
    }
    return std::abs(measured - std::round(measured)) < 1e-3 * measured ? std::round(measured) : measured;
}

} // namespace flingbn
