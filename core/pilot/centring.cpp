#include "core/pilot/centring.h"

#include "core/model/splines.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

namespace flingbn {
namespace {

/// The values of one variable, totalled at each distinct time.
struct Totals {
    Vector times;
    Vector counts;
    Vector sums;
    double observations = 0;
    int subjects = 0; ///< Those with any value.
};

/// A regression on splines, gathered point by point.
class SplineRegression {
public:
    explicit SplineRegression(int count) : splines_(count), gram_(count, count), linear_(count) {}

    void add(double time, double count, double sum) {
        const Splines::Local local = splines_.at(time);
        for (int a = 0; a < Splines::order; ++a) {
            linear_[local.first + a] += local.values[a] * sum;
            addScaled(gram_.row(local.first + a).subspan(local.first, Splines::order), count * local.values[a],
                      local.values);
        }
        observations_ += count;
    }

    /// The fit with barely any penalty: just enough to bridge gaps between the times.
    Vector interpolating() const {
        Matrix penalised = gram_;
        penalised += slightPenalty() * splines_.roughness();
        return solveSemidefinite(std::move(penalised), linear_);
    }

    /// The fit whose penalty has the best generalised cross-validation score. `squares` is the values' sum of squares.
    Vector smoothing(double squares) const {
        const Matrix roughness = splines_.roughness();
        Matrix both = gram_;
        both += slightPenalty() * roughness;
        both += 1e-10 * observations_ * identity(both.rows());
        const Eigensystem system = eigensystem(roughness, both);
        const Vector loadings = system.vectors * linear_;
        Vector best;
        double bestScore = std::numeric_limits<double>::infinity();
        for (int power = -24; power <= 2; ++power) {
            const double penalty = observations_ * std::pow(10, power / 2.0);
            Vector shrunk = loadings;
            double freedom = 0;
            double residual = squares;
            for (std::size_t i = 0; i < shrunk.size(); ++i) {
                const double kept = 1 / (1 + penalty * std::max(system.values[i], 0.0));
                shrunk[i] *= kept;
                freedom += kept;
                residual -= loadings[i] * loadings[i] * kept * (2 - kept);
            }
            const double score = residual / std::pow(std::max(observations_ - freedom, 0.1), 2);
            if (best.empty() || score <= bestScore) {
                bestScore = score;
                best = shrunk;
            }
        }
        return transposed(system.vectors) * best;
    }

private:
    double slightPenalty() const { return 1e-6 * observations_ / std::pow(splines_.count(), 4); }

    Splines splines_;
    Matrix gram_;
    Vector linear_;
    double observations_ = 0;
};

Totals totalsOf(const CurveSet& curves, int variable) {
    Totals totals;
    std::map<int, std::tuple<std::span<const double>, double, Vector>> byGrid;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const std::span<const double> values = curves.values(i, variable);
        auto& [times, count, sums] = byGrid[curves.gridNumber(i, variable)];
        times = curves.times(i, variable);
        sums.resize(times.size());
        addScaled(sums, 1, values);
        count += 1;
        totals.observations += values.size();
        totals.subjects += values.empty() ? 0 : 1;
    }
    std::map<double, std::pair<double, double>> byTime;
    for (const auto& [grid, entry] : byGrid) {
        const auto& [times, count, sums] = entry;
        for (std::size_t t = 0; t < times.size(); ++t) {
            auto& [seen, sum] = byTime[times[t]];
            seen += count;
            sum += sums[t];
        }
    }
    for (const auto& [time, entry] : byTime) {
        totals.times.push_back(time);
        totals.counts.push_back(entry.first);
        totals.sums.push_back(entry.second);
    }
    return totals;
}

/// Subtracts `mean`, given at each of `times`, and returns the sum of squares left.
double subtract(CurveSet& curves, int variable, const Vector& times, const Vector& mean) {
    double squares = 0;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const std::span<double> values = curves.values(i, variable);
        if (values.size() == times.size()) {
            addScaled(values, -1, mean);
        } else {
            const std::span<const double> own = curves.times(i, variable);
            for (std::size_t t = 0; t < own.size(); ++t) {
                values[t] -= mean[std::ranges::lower_bound(times, own[t]) - times.begin()];
            }
        }
        squares += dot(values, values);
    }
    return squares;
}

Centre centreVariable(CurveSet& curves, int variable, const UnitTime& unit, bool mustVary = true) {
    const std::string& name = curves.variables()[variable].name;
    const Totals totals = totalsOf(curves, variable);
    if (totals.subjects < 2) {
        throw Error("“" + name + "” has values for " + (totals.subjects == 0 ? "no subject" : "only one subject") +
                    ". Leave it out.");
    }
    const std::size_t count = totals.times.size();
    const double level = dot(totals.sums, Vector(count, 1)) / totals.observations;
    Centre centre{{unit(totals.times), Vector(count, level)}};
    Vector shape(count);
    const double squares = subtract(curves, variable, totals.times, centre.mean.values);
    if (totals.observations >= 0.7 * count * totals.subjects) {
        for (std::size_t t = 0; t < count; ++t) {
            shape[t] = totals.sums[t] / totals.counts[t] - level;
        }
    } else {
        const Splines splines(std::min(static_cast<int>(totals.observations / totals.subjects / 2) + 8, 120));
        SplineRegression regression(splines.count());
        for (std::size_t t = 0; t < count; ++t) {
            regression.add(centre.mean.times[t], totals.counts[t], totals.sums[t] - level * totals.counts[t]);
        }
        const Vector coefficients = regression.smoothing(squares);
        for (std::size_t t = 0; t < count; ++t) {
            shape[t] = splines.evaluate(std::span(coefficients), centre.mean.times[t]);
        }
    }
    addScaled(centre.mean.values, 1, shape);
    centre.spread = std::sqrt(subtract(curves, variable, totals.times, shape) / totals.observations);
    if (!std::isfinite(centre.spread)) {
        throw Error("The values of “" + name + "” are too large to compute with. Express them in other units.");
    }
    if (mustVary && centre.spread <= 1e-12 * std::abs(level) + 1e-7 * std::sqrt(squares / totals.observations)) {
        throw Error("“" + name + "” is constant: it is the same in every subject, so it says nothing about causes. " +
                    "Leave it out.");
    }
    return centre;
}

} // namespace

double interpolated(std::span<const double> times, std::span<const double> values, double time) {
    const auto after = std::ranges::lower_bound(times, time) - times.begin();
    if (after == 0 || after == std::ssize(times)) {
        return times.empty() ? 0 : after == 0 ? values.front() : values.back();
    }
    return std::lerp(values[after - 1], values[after], (time - times[after - 1]) / (times[after] - times[after - 1]));
}

UnitTime::UnitTime(const CurveSet& curves) {
    std::tie(start_, end_) = curves.timeRange();
}

Vector UnitTime::operator()(std::span<const double> times) const {
    Vector result(times.size());
    std::ranges::transform(times, result.begin(), [this](double time) { return (*this)(time); });
    return result;
}

std::vector<Centre> centre(CurveSet& curves, const Task& task, bool byGroup) {
    const UnitTime unit(curves);
    std::vector<Centre> centres;
    for (int j = 0; j < curves.variableCount(); ++j) {
        task.check();
        centres.push_back(centreVariable(curves, j, unit));
    }
    for (const std::string& group : byGroup ? curves.groups() : std::vector<std::string>()) {
        const std::vector<int> members = curves.subjectsOf(group);
        CurveSet own = curves.withSubjects(members);
        for (int j = 0; j < own.variableCount(); ++j) {
            if (totalsOf(own, j).subjects > 1) {
                centreVariable(own, j, unit, false);
            }
            for (int i = 0; i < own.subjectCount(); ++i) {
                std::ranges::copy(own.values(i, j), curves.values(members[i], j).begin());
            }
        }
    }
    return centres;
}

Vector splineCoefficients(const SampledCurve& curve, int splineCount) {
    SplineRegression regression(splineCount);
    for (std::size_t t = 0; t < curve.times.size(); ++t) {
        regression.add(curve.times[t], 1, curve.values[t]);
    }
    return regression.interpolating();
}

} // namespace flingbn
