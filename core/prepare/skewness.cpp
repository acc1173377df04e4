#include "core/prepare/skewness.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/powers.h"
#include "core/data/roles.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// An exponential distribution has 2. From about here on, a few subjects decide every linear relation.
constexpr double leastSkewness = 1.5;
/// Values far from zero, such as a signal with an offset, are hardly bent by a power, and it would only confuse.
constexpr double mostSkewnessLeft = 0.75;

double skewnessAt(std::vector<double> values, double power) {
    std::ranges::for_each(values, [=](double& value) { value = atPower(value, power); });
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    double second = 0;
    double third = 0;
    for (const double value : values) {
        second += (value - mean) * (value - mean) / values.size();
        third += (value - mean) * (value - mean) * (value - mean) / values.size();
    }
    return third / std::pow(second, 1.5);
}

/// Empty if any is negative.
std::vector<double> amountsOf(const CurveSet& curves, int variable) {
    std::vector<double> all;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const std::span<const double> values = curves.values(s, variable);
        if (std::ranges::any_of(values, [](double value) { return value < 0; })) {
            return {};
        }
        all.insert(all.end(), values.begin(), values.end());
    }
    return all;
}

} // namespace

Powers choosePowers(const CurveSet& curves) {
    Powers powers;
    for (int v = 0; v < curves.variableCount(); ++v) {
        const Variable& variable = curves.variables()[v];
        const bool ownLaw = hasLevels(variable) || variable.kind == VariableKind::Count;
        const std::vector<double> values = ownLaw || !isCurve(variable) ? std::vector<double>() : amountsOf(curves, v);
        const double skewness = values.empty() || variable.unit.starts_with("log") ? 0 : skewnessAt(values, 1);
        if (!(skewness > leastSkewness)) {
            continue;
        }
        const double root = std::abs(skewnessAt(values, 0.5));
        const double logarithm = std::ranges::min(values) > 0 ? std::abs(skewnessAt(values, 0)) : HUGE_VAL;
        if (std::min(root, logarithm) < mostSkewnessLeft * skewness) {
            powers.push_back({variable.name, logarithm < root ? 0 : 0.5});
        }
    }
    return powers;
}

void takePowers(CurveSet& curves, const Powers& powers) {
    for (const auto& [name, power] : powers) {
        const auto found = std::ranges::find(curves.variables(), name, &Variable::name);
        const int v = static_cast<int>(found - curves.variables().begin());
        for (int s = 0; s < curves.subjectCount() && v < curves.variableCount(); ++s) {
            for (double& value : curves.values(s, v)) {
                if (value < 0 || (value == 0 && power == 0)) {
                    throw Error(inQuotes(name) + " has no " + (power == 0 ? "logarithm" : "square root") +
                                ", because subject " + inQuotes(curves.subjects()[s].name) + " has the value " +
                                significantText(value, 6) + ". Leave it out of the powers in the settings.");
                }
                value = atPower(value, power);
            }
        }
    }
}

} // namespace flingbn
