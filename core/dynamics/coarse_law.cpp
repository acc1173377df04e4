#include "core/dynamics/coarse_law.h"

#include "core/data/powers.h"
#include "core/data/roles.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace flingbn::dynamics {
namespace {

double normalDensity(double z) {
    return std::exp(-0.5 * z * z) / std::sqrt(2 * std::numbers::pi);
}

/// Of a Gaussian that is known to lie between two bounds.
Moments truncated(Moments before, double lower, double upper) {
    constexpr double farthest = 30;
    const double spread = std::sqrt(before.variance);
    const double a = std::clamp((lower - before.mean) / spread, -farthest - 1, farthest);
    const double b = std::clamp((upper - before.mean) / spread, -farthest, farthest + 1);
    const double mass = (a > 0 ? normalTail(a) - normalTail(b) : normalTail(-b) - normalTail(-a)) + 1e-300;
    const double shift = (normalDensity(a) - normalDensity(b)) / mass;
    const double share = 1 + (a * normalDensity(a) - b * normalDensity(b)) / mass - shift * shift;
    return {before.mean + spread * shift, before.variance * std::clamp(share, 1e-6, 1.0)};
}

class RatingLaw : public CoarseLaw {
public:
    RatingLaw(const CurveSet& curves, int variable) {
        std::map<double, double> tally;
        double total = 0;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            for (const double value : curves.values(i, variable)) {
                ++tally[value];
                ++total;
            }
        }
        double below = 0;
        for (const auto& [level, count] : tally) {
            levels_.push_back(level);
            below += count;
            cuts_.push_back(below < total ? -normalCutOff(below / total) : HUGE_VAL);
        }
    }

    double working(double reading) const override { return given(reading, {})->mean; }

    // Readings that share a step of the lattice were averaged, and so may lie between two levels.
    std::optional<Moments> given(double reading, Moments before) const override {
        const auto above = std::ranges::lower_bound(levels_, reading - 1e-9) - levels_.begin();
        const auto below = std::ranges::upper_bound(levels_, reading + 1e-9) - levels_.begin() - 1;
        return truncated(before, cuts_[std::max<long>(below, 0)],
                         cuts_[std::min<long>(above + 1, std::ssize(levels_))]);
    }

private:
    Vector levels_;
    Vector cuts_ = {-HUGE_VAL};
};

class CountLaw : public CoarseLaw {
public:
    double working(double reading) const override { return std::log(reading + 0.5); }

    // By quadrature around the mode, which Newton's method finds from above.
    std::optional<Moments> given(double reading, Moments before) const override {
        double mode = std::max(before.mean, working(reading));
        for (int round = 0; round < 12; ++round) {
            mode += (reading - std::exp(mode) - (mode - before.mean) / before.variance) /
                    (std::exp(mode) + 1 / before.variance);
        }
        const auto logDensity = [&](double x) {
            return reading * x - std::exp(x) - 0.5 * (x - before.mean) * (x - before.mean) / before.variance;
        };
        const double step = 0.75 / std::sqrt(std::exp(mode) + 1 / before.variance);
        std::array<double, 3> sums = {};
        for (int k = -8; k <= 6; ++k) {
            const double weight = std::exp(logDensity(mode + k * step) - logDensity(mode));
            addScaled(sums, weight, std::array{1.0, k * step, k * step * k * step});
        }
        const double shift = sums[1] / sums[0];
        return Moments{mode + shift, sums[2] / sums[0] - shift * shift};
    }
};

class CensoredLaw : public CoarseLaw {
public:
    CensoredLaw(double limit, double power) : limit_(limit), power_(power) {}

    double working(double reading) const override { return atPower(reading, power_); }

    std::optional<Moments> given(double reading, Moments before) const override {
        return reading > limit_ ? std::nullopt : std::optional(truncated(before, -HUGE_VAL, working(limit_)));
    }

private:
    double limit_;
    double power_;
};

} // namespace

std::unique_ptr<const CoarseLaw> coarseLawOf(const CurveSet& curves, int variable, double power) {
    const Variable& own = curves.variables()[variable];
    if (own.kind == VariableKind::Rating) {
        return std::make_unique<RatingLaw>(curves, variable);
    }
    if (own.kind == VariableKind::Count) {
        return std::make_unique<CountLaw>();
    }
    return isCoarse(own) ? std::make_unique<CensoredLaw>(*own.limit, power) : nullptr;
}

} // namespace flingbn::dynamics
