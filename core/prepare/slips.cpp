#include "core/prepare/slips.h"

#include "core/numeric/dense.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

namespace flingbn {
namespace {

constexpr double grossShare = 0.001;
/// Fewer departures say too little about their tails, and more add nothing.
constexpr std::size_t leastDepartures = 10;
constexpr std::size_t enoughDepartures = 400;
/// Subjects differ this much in scale without any slip, and a scale from a few values is as uncertain.
constexpr double leastDoubtedRatio = 4;
constexpr std::size_t leastValuesForAScale = 5;
/// A steep stretch of a sound curve also departs from its neighbours. An error does so by this many times more than
/// they differ among themselves, and is as many median deviations from the usual course.
constexpr double standingOut = 6;

double middleOf(Vector values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return values.empty() ? 0 : *middle;
}

/// Student's t for the sound departures, and a Cauchy distribution of some width for the errors.
struct ErrorLaw {
    double scale = 1;
    double freedom = 1;
    double width = 1;
    double peak =
        std::exp(logGamma(0.5 * (freedom + 1)) - logGamma(0.5 * freedom)) / std::sqrt(freedom * std::numbers::pi);

    double sound(double size) const {
        return (1 - grossShare) * peak / scale *
               std::pow(1 + size * size / (scale * scale * freedom), -0.5 * (freedom + 1));
    }
    double gross(double size) const {
        return grossShare / (std::numbers::pi * width * (1 + size * size / (width * width)));
    }
};

/// The size beyond which a departure is more likely an error, under the law that fits them best.
double limitOf(const Vector& sizes, double width) {
    // The largest tell the tails, so they are all kept, and the rest stand for their share.
    Vector sorted = sizes;
    std::erase(sorted, 0.0);
    if (sorted.size() < leastDepartures) {
        return HUGE_VAL;
    }
    const std::size_t whole = std::min(sorted.size(), enoughDepartures / 2);
    std::nth_element(sorted.begin(), sorted.begin() + (whole - 1), sorted.end(), std::greater());
    const std::size_t stride = 1 + (sorted.size() - whole) / (enoughDepartures / 2);
    std::vector<std::pair<double, double>> weighted;
    for (std::size_t k = 0; k < sorted.size(); k += k < whole ? 1 : stride) {
        weighted.emplace_back(sorted[k], k < whole ? 1 : std::min(stride, sorted.size() - k));
    }
    const double usual = middleOf(std::move(sorted));
    std::pair<double, ErrorLaw> best = {-HUGE_VAL, {}};
    for (const double freedom : {0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0}) {
        const ErrorLaw law{usual / studentCutOff(0.25, freedom), freedom, std::max(width, usual)};
        double sum = 0;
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

/// One variable's curves less the usual course: the median at each time if all subjects share the times, and otherwise
/// the median of all values.
class Departures {
public:
    Departures(CurveSet& curves, int variable) : curves_(curves), variable_(variable) {
        const int stride = 1 + curves.subjectCount() / 32;
        Vector some;
        bool shared = true;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            shared = shared && curves.gridNumber(i, variable) == curves.gridNumber(0, variable);
            const std::span<const double> values = curves.values(i, variable);
            for (std::size_t t = 0; t < values.size(); t += 1 + values.size() / 16) {
                some.push_back(values[t]);
            }
        }
        level_ = middleOf(some);
        std::ranges::for_each(some, [this](double& value) { value = std::abs(value - level_); });
        deviation_ = middleOf(std::move(some));
        width_ = std::abs(level_) + 10 * deviation_;
        for (std::size_t t = 0; shared && t < curves.times(0, variable).size(); ++t) {
            Vector across;
            for (int i = 0; i < curves.subjectCount(); i += stride) {
                across.push_back(curves.values(i, variable)[t]);
            }
            course_.push_back(middleOf(std::move(across)));
        }
    }

    void mendScales(std::vector<DoubtedScale>& found) {
        Vector scales(curves_.subjectCount());
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            const std::span<const double> values = curves_.values(i, variable_);
            Vector steps;
            for (std::size_t t = 1; t < values.size() && values.size() >= leastValuesForAScale;
                 t += 1 + values.size() / 64) {
                steps.push_back(std::abs(values[t] - values[t - 1]));
            }
            scales[i] = middleOf(std::move(steps));
        }
        Vector sizes = scales;
        std::erase(sizes, 0.0);
        const double usual = middleOf(sizes);
        std::ranges::for_each(sizes, [=](double& scale) { scale = std::abs(std::log(scale / usual)); });
        const double limit = std::max(leastDoubtedRatio, std::exp(limitOf(sizes, std::numbers::ln10)));
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            if (const double ratio = scales[i] / usual; ratio > limit) {
                found.push_back({i, variable_, ratio});
                const std::span<double> values = curves_.values(i, variable_);
                const double own = middleOf({values.begin(), values.end()});
                std::ranges::for_each(values, [&](double& value) { value = level_ + (value - own) / ratio; });
            }
        }
    }

    void mendValues(std::vector<DoubtedValue>& found) {
        std::vector<Departure> departures;
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            for (int t = 0; t < std::ssize(curves_.values(i, variable_)); ++t) {
                departures.push_back(departureAt(curves_.values(i, variable_), t));
            }
        }
        Vector sizes(departures.size());
        std::ranges::transform(departures, sizes.begin(),
                               [](const Departure& departure) { return std::abs(departure.size); });
        const double limit = limitOf(sizes, width_);
        auto departure = departures.begin();
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            const std::span<double> values = curves_.values(i, variable_);
            for (std::size_t t = 0; t < values.size(); ++t, ++departure) {
                if (std::abs(departure->size) > limit + standingOut * departure->neighbours &&
                    std::abs(values[t] - usualAt(static_cast<int>(t))) > standingOut * deviation_) {
                    found.push_back({i, variable_, curves_.times(i, variable_)[t], values[t]});
                    values[t] -= departure->size;
                }
            }
        }
    }

private:
    struct Departure {
        double size = 0;
        double neighbours = 0; ///< How far the middle two of them are apart.
    };

    double usualAt(int t) const { return course_.empty() ? level_ : course_[t]; }

    /// From the median of the four nearest values. The usual course stands in for those that a short curve lacks.
    Departure departureAt(std::span<const double> values, int t) const {
        const auto count = static_cast<int>(values.size());
        std::array<double, 4> near = {};
        const int first = std::max(0, std::min(t - 2, count - 5));
        for (int k = first, filled = 0; k < std::min(count, first + 5); ++k) {
            if (k != t) {
                near[filled++] = values[k] - usualAt(k);
            }
        }
        const double low = std::max(std::min(near[0], near[1]), std::min(near[2], near[3]));
        const double high = std::min(std::max(near[0], near[1]), std::max(near[2], near[3]));
        return {values[t] - usualAt(t) - 0.5 * (low + high), std::abs(high - low)};
    }

    CurveSet& curves_;
    int variable_;
    double level_ = 0;
    double deviation_ = 0;
    double width_ = 0; ///< Of the errors: a zero is a level away, and a slipped point several.
    Vector course_;
};

} // namespace

Slips mendSlips(CurveSet& curves, const Task& task) {
    std::vector<Slips> byVariable(curves.variableCount());
    task.forEach(curves.variableCount(), [&](int j) {
        Departures departures(curves, j);
        departures.mendScales(byVariable[j].scales);
        departures.mendValues(byVariable[j].values);
    });
    Slips all;
    for (const Slips& own : byVariable) {
        all.scales.insert(all.scales.end(), own.scales.begin(), own.scales.end());
        all.values.insert(all.values.end(), own.values.begin(), own.values.end());
    }
    return all;
}

} // namespace flingbn
