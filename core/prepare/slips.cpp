#include "core/prepare/slips.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/numeric/dense.h"
#include "core/numeric/median.h"
#include "core/prepare/error_law.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

namespace flingbn {
namespace {

/// The share of whole subjects that are errors. Each has many chances to be recorded wrongly.
constexpr double grossSubjectShare = 0.01;
/// Subjects differ this much in scale without any slip, and a scale from a few values is as uncertain.
constexpr double leastDoubtedRatio = 4;
constexpr std::size_t leastValuesForAScale = 5;
constexpr std::size_t leastValuesForAUnit = 3;
/// A steep stretch of a sound curve also departs from its neighbours. An error does so by this many times more than
/// they differ among themselves, and is as many median deviations from the usual course.
constexpr double standingOut = 6;
/// Units differ by at least this factor, as pounds and kilograms do.
constexpr double leastUnitRatio = 2;
/// More zeros than this share are a habit of the data, and no slips.
constexpr double mostSlippedZeros = 0.02;

/// The logarithm of each positive value over the median of those. The others are not a number.
Vector logRatios(Vector values) {
    Vector positive;
    std::ranges::copy_if(values, std::back_inserter(positive), [](double value) { return value > 0; });
    const double usual = roughMedian(positive);
    std::ranges::for_each(values, [=](double& value) { value = value > 0 ? std::log(value / usual) : std::nan(""); });
    return values;
}

/// errorLimit() for those. An error is then typically a factor of ten.
double logLimitOf(Vector ratios, double share = grossShare) {
    std::erase_if(ratios, [](double ratio) { return std::isnan(ratio); });
    std::ranges::for_each(ratios, [](double& ratio) { ratio = std::abs(ratio); });
    return errorLimit(ratios, std::numbers::ln10, share);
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
        level_ = median(some);
        positive_ = level_ > 0 &&
                    std::ranges::count_if(some, [](double value) { return value < 0; }) <= grossShare * some.size();
        std::ranges::for_each(some, [this](double& value) { value = std::abs(value - level_); });
        deviation_ = median(std::move(some));
        width_ = std::abs(level_) + 10 * deviation_;
        for (std::size_t t = 0; shared && t < curves.times(0, variable).size(); ++t) {
            Vector across;
            for (int i = 0; i < curves.subjectCount(); i += stride) {
                across.push_back(curves.values(i, variable)[t]);
            }
            course_.push_back(median(std::move(across)));
        }
        for (int i = 0; i < curves.subjectCount(); ++i) {
            const std::span<const double> values = curves.values(i, variable);
            Vector steps;
            for (std::size_t t = 1; t < values.size() && values.size() >= leastValuesForAScale;
                 t += 1 + values.size() / 64) {
                steps.push_back(std::abs(values[t] - values[t - 1]));
            }
            scales_.push_back(median(std::move(steps)));
        }
    }

    /// The logarithm of each subject's median step over the median subject's; not a number if it has too few.
    Vector logScales() const { return logRatios(scales_); }

    /// Draws a subject's curve in towards the usual course.
    void shrink(int subject, double ratio, std::vector<DoubtedScale>& found) {
        found.push_back({subject, variable_, ratio});
        scales_[subject] /= ratio;
        const std::span<double> values = curves_.values(subject, variable_);
        for (int t = 0; t < std::ssize(values); ++t) {
            values[t] = usualAt(t) + (values[t] - usualAt(t)) / ratio;
        }
    }

    /// Other units multiply a curve's level too.
    void mendUnits(std::vector<DoubtedScale>& found) {
        Vector levels;
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            const std::span<const double> values = curves_.values(i, variable_);
            levels.push_back(values.size() < leastValuesForAUnit ? 0 : median({values.begin(), values.end()}));
        }
        const Vector ratios = logRatios(levels);
        const double limit = std::max(std::log(leastUnitRatio), logLimitOf(ratios, grossSubjectShare));
        for (int i = 0; i < curves_.subjectCount() && positive_; ++i) {
            if (std::abs(ratios[i]) > limit && std::abs(levels[i] - level_) > standingOut * deviation_) {
                found.push_back({i, variable_, std::exp(ratios[i])});
                scales_[i] /= found.back().ratio;
                std::ranges::for_each(curves_.values(i, variable_),
                                      [&](double& value) { value /= found.back().ratio; });
            }
        }
    }

    void mendScales(std::vector<DoubtedScale>& found) {
        const Vector scales = logScales();
        const double limit = std::max(std::log(leastDoubtedRatio), logLimitOf(scales));
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            if (scales[i] > limit) {
                shrink(i, std::exp(scales[i]), found);
            }
        }
    }

    /// First those that no subject could have, however many stand together. Then those that their neighbours refute.
    void mendValues(Slips& found) {
        const Bounds bounds = possibleValues();
        if (bounds.zeros > mostSlippedZeros) {
            found.manyZeros.push_back(variable_);
        }
        const auto impossible = [&](double value) {
            return value == 0 && positive_ ? bounds.zeros > 0 && bounds.zeros <= mostSlippedZeros
                                           : value < bounds.least || value > bounds.most;
        };
        Vector sizes;
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            const std::span<double> values = curves_.values(i, variable_);
            const Vector before(values.begin(), values.end());
            for (int t = 0; t < std::ssize(values); ++t) {
                if (!impossible(before[t])) {
                    continue;
                }
                // The end of a sound swing may be far out, but is no multiple of its neighbours.
                const double expected = before[t] - departureAt(before, t, impossible).size;
                if (std::max(before[t], expected) > leastUnitRatio * std::min(before[t], expected)) {
                    found.values.push_back({i, variable_, curves_.times(i, variable_)[t], before[t]});
                    values[t] = expected;
                }
            }
            const bool sound = std::ranges::none_of(values, impossible);
            for (int t = 0; t < std::ssize(values); ++t) {
                const auto at = [&](int k) { return values[k] - usualAt(k); };
                sizes.push_back(std::abs(sound && t > 1 && t + 2 < std::ssize(values)
                                             ? departureFrom({at(t - 1), at(t + 1), at(t - 2), at(t + 2)}, at(t)).size
                                             : departureAt(values, t, impossible).size));
            }
        }
        const double limit = errorLimit(sizes, width_);
        auto size = sizes.begin();
        for (int i = 0; i < curves_.subjectCount(); ++i) {
            const std::span<double> values = curves_.values(i, variable_);
            for (int t = 0; t < std::ssize(values); ++t) {
                if (*size++ <= limit || (values[t] == 0 && bounds.zeros > 0)) {
                    continue;
                }
                if (const Departure departure = departureAt(values, t, impossible);
                    std::abs(departure.size) > limit + standingOut * departure.neighbours &&
                    std::abs(values[t] - usualAt(t)) > standingOut * deviation_) {
                    found.values.push_back({i, variable_, curves_.times(i, variable_)[t], values[t]});
                    values[t] -= departure.size;
                }
            }
        }
        std::ranges::sort(found.values, {}, [](const DoubtedValue& one) { return std::pair(one.subject, one.time); });
    }

private:
    struct Departure {
        double size = 0;
        double neighbours = 0; ///< How far the middle two of them are apart.
    };

    struct Bounds {
        double least = -HUGE_VAL;
        double most = HUGE_VAL;
        double zeros = 0; ///< Their share of the values, if they stand apart from all others.
    };

    double usualAt(int t) const { return course_.empty() ? level_ : course_[t]; }

    /// An amount's errors multiply it, so they are told on the logarithmic scale, where floods and flares are not far
    /// out.
    Bounds possibleValues() const {
        Vector amounts;
        double zeros = 0;
        for (int i = 0; i < curves_.subjectCount() && positive_; ++i) {
            for (const double value : curves_.values(i, variable_)) {
                zeros += value == 0 ? 1 : 0;
                amounts.insert(amounts.end(), value > 0 ? 1 : 0, value);
            }
        }
        if (amounts.size() < leastDepartures) {
            return {};
        }
        const double usual = roughMedian(amounts);
        Vector sizes(amounts.size());
        std::ranges::transform(amounts, sizes.begin(), [=](double value) { return std::abs(value - usual); });
        const double reach = standingOut * roughMedian(sizes);
        const double ratio = std::max(leastUnitRatio, std::exp(logLimitOf(logRatios(amounts))));
        // Where the other values come down to zero, it is one of them.
        const auto small = std::ranges::count_if(amounts, [=](double value) { return value < 0.1 * usual; });
        return {std::min(usual / ratio, usual - reach), std::max(usual * ratio, usual + reach),
                usual > reach && small <= grossShare * amounts.size() ? zeros / (zeros + amounts.size()) : 0};
    }

    /// From the median of the four nearest sound values. The usual course stands in for those that a short curve lacks.
    template <typename Unsound>
    Departure departureAt(std::span<const double> values, int t, const Unsound& unsound) const {
        const auto count = static_cast<int>(values.size());
        std::array<double, 4> near = {};
        for (int away = 1, filled = 0; away < count && filled < 4; ++away) {
            for (const int k : {t - away, t + away}) {
                if (k >= 0 && k < count && filled < 4 && !unsound(values[k])) {
                    near[filled++] = values[k] - usualAt(k);
                }
            }
        }
        return departureFrom(near, values[t] - usualAt(t));
    }

    static Departure departureFrom(const std::array<double, 4>& near, double value) {
        const double low = std::max(std::min(near[0], near[1]), std::min(near[2], near[3]));
        const double high = std::min(std::max(near[0], near[1]), std::max(near[2], near[3]));
        return {value - 0.5 * (low + high), std::abs(high - low)};
    }

    CurveSet& curves_;
    int variable_;
    bool positive_ = false; ///< An amount, whose rare negative values are errors or codes.
    double level_ = 0;
    double deviation_ = 0;
    double width_ = 0; ///< Of the errors: a zero is a level away, and a slipped point several.
    Vector course_;
    Vector scales_; ///< Each subject's median step.
};

/// A gain multiplies all of a subject's curves, and so shows best in their mean logarithm.
void mendGains(std::vector<std::optional<Departures>>& variables, std::vector<Slips>& found, int subjects) {
    Matrix scales(static_cast<int>(variables.size()), subjects, std::nan(""));
    for (int j = 0; j < scales.rows(); ++j) {
        std::ranges::copy(variables[j] ? variables[j]->logScales() : Vector(), scales.row(j).begin());
    }
    scales = transposed(scales);
    Vector gains;
    for (int i = 0; i < subjects; ++i) {
        Vector own;
        std::ranges::copy_if(scales.row(i), std::back_inserter(own), [](double scale) { return !std::isnan(scale); });
        gains.push_back(own.size() > 2 ? median(std::move(own)) : std::nan(""));
    }
    const double limit = std::max(std::log(leastDoubtedRatio), logLimitOf(gains, grossSubjectShare));
    for (int i = 0; i < subjects; ++i) {
        for (std::size_t j = 0; j < variables.size() && gains[i] > limit; ++j) {
            if (variables[j]) {
                variables[j]->shrink(i, std::exp(gains[i]), found[j].scales);
            }
        }
    }
}

std::ptrdiff_t placeOf(const DoubtedValue& doubt, const CurveSet& curves) {
    const std::span<const double> times = curves.times(doubt.subject, doubt.variable);
    return std::ranges::lower_bound(times, doubt.time) - times.begin();
}

} // namespace

void leaveOut(CurveSet& curves, const std::vector<DoubtedValue>& doubts) {
    for (const DoubtedValue& doubt : doubts) {
        const int i = doubt.subject;
        const int j = doubt.variable;
        Vector times(curves.times(i, j).begin(), curves.times(i, j).end());
        Vector values(curves.values(i, j).begin(), curves.values(i, j).end());
        if (const std::ptrdiff_t place = placeOf(doubt, curves);
            place < std::ssize(times) && times[place] == doubt.time) {
            times.erase(times.begin() + place);
            values.erase(values.begin() + place);
            curves.setCurve(i, j, times, std::move(values));
        }
    }
}

Slips mendSlips(CurveSet& curves, const Task& task, const std::vector<std::vector<std::string>>& kept) {
    std::map<std::pair<int, int>, Vector> originals;
    std::set<std::tuple<int, int, double>> vouched;
    for (const std::vector<std::string>& names : kept) {
        if (names.size() != 2 && (names.size() != 3 || !parseNumber(names[2]))) {
            throw Error(
                "Each of the kept curves is named by a subject and a variable, and a single value by its time too.");
        }
        // A group or a subset may lack the subject.
        const int subject = findName(namesOf(curves.subjects()), names[0]);
        if (const int variable = findName(namesOf(curves.variables()), names[1]); std::min(subject, variable) >= 0) {
            const std::span<const double> values = curves.values(subject, variable);
            if (names.size() == 3) {
                vouched.emplace(subject, variable, parseNumber(names[2]).value_or(0));
            } else {
                originals[{subject, variable}].assign(values.begin(), values.end());
            }
        }
    }
    std::vector<Slips> byVariable(curves.variableCount());
    std::vector<std::optional<Departures>> departures(curves.variableCount());
    task.forEach(curves.variableCount(), [&](int j) {
        if (const Variable& variable = curves.variables()[j];
            isCurve(variable) && !hasLevels(variable) && !variable.responds) {
            departures[j].emplace(curves, j);
        }
    });
    mendGains(departures, byVariable, curves.subjectCount());
    task.forEach(curves.variableCount(), [&](int j) {
        if (departures[j]) {
            departures[j]->mendUnits(byVariable[j].scales);
            departures[j]->mendScales(byVariable[j].scales);
            departures[j]->mendValues(byVariable[j]);
        }
    });
    Slips all;
    for (const Slips& own : byVariable) {
        all.scales.insert(all.scales.end(), own.scales.begin(), own.scales.end());
        all.values.insert(all.values.end(), own.values.begin(), own.values.end());
        all.manyZeros.insert(all.manyZeros.end(), own.manyZeros.begin(), own.manyZeros.end());
    }
    std::erase_if(all.values, [&](const DoubtedValue& doubt) {
        const bool sound = vouched.contains({doubt.subject, doubt.variable, doubt.time});
        if (sound) {
            curves.values(doubt.subject, doubt.variable)[placeOf(doubt, curves)] = doubt.value;
        }
        return sound;
    });
    for (const auto& [curve, values] : originals) {
        std::ranges::copy(values, curves.values(curve.first, curve.second).begin());
    }
    const auto isKept = [&](const auto& doubt) { return originals.contains({doubt.subject, doubt.variable}); };
    std::erase_if(all.scales, isKept);
    std::erase_if(all.values, isKept);
    return all;
}

} // namespace flingbn
