#include "core/prepare/derived_columns.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/numeric/correlation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace flingbn {
namespace {

constexpr int longestWindow = 14;
constexpr int leastComparedValues = 30;
constexpr int enoughComparedValues = 300;
/// Every pair is tried, which would take long beyond this.
constexpr int mostComparedVariables = 120;
/// What rounding may leave of a formula's variance. A measured variable leaves far more.
constexpr double roundingShare = 0.002;

/// A mean of the values from `first` to `last` places away, or the change since the last or the first value.
struct Formula {
    enum class Kind { Mean, Change, ChangeFromStart };

    Kind kind = Kind::Mean;
    int first = 0;
    int last = 0;

    double at(std::span<const double> values, int t) const {
        if (kind == Kind::Mean) {
            return std::accumulate(values.begin() + t + first, values.begin() + t + last + 1, 0.0) / (last - first + 1);
        }
        return values[t] - values[kind == Kind::Change ? t - 1 : 0];
    }

    std::string words() const {
        if (kind == Kind::Mean) {
            return "a rolling mean of " + countText(last - first + 1, "value") + " of ";
        }
        return kind == Kind::Change ? "the change from one value to the next in "
                                    : "the change from the first value of ";
    }
};

std::vector<Formula> allFormulas() {
    std::vector<Formula> formulas = {{Formula::Kind::Change, -1}, {Formula::Kind::ChangeFromStart, -1}};
    for (int width = 2; width <= longestWindow; ++width) {
        formulas.insert(formulas.end(), {{.first = 1 - width}, {.first = -width, .last = -1}});
        if (width > 2) {
            formulas.push_back({.first = -(width / 2), .last = (width - 1) / 2});
        }
    }
    return formulas;
}

/// Where a variable has a value at one of the source's times.
struct Match {
    std::span<const double> source;
    int place = 0;
    double value = 0;
};

std::vector<Match> matchesOf(const CurveSet& curves, int source, int derived) {
    std::vector<Match> matches;
    for (int i = 0; i < curves.subjectCount() && std::ssize(matches) < enoughComparedValues; ++i) {
        const std::span<const double> times = curves.times(i, source);
        const std::span<const double> own = curves.times(i, derived);
        // A few from each subject, spread over the curve.
        for (std::size_t t = 0; t < own.size(); t += 1 + own.size() / 32) {
            if (const auto found = std::ranges::lower_bound(times, own[t]); found != times.end() && *found == own[t]) {
                matches.push_back(
                    {curves.values(i, source), static_cast<int>(found - times.begin()), curves.values(i, derived)[t]});
            }
        }
    }
    return matches;
}

/// The share of the variance that a straight line on the formula leaves; 1 with too few values.
double shareLeft(const std::vector<Match>& matches, const Formula& formula) {
    Correlation sums;
    for (const auto& [source, place, y] : matches) {
        if (place + formula.first < 0 || place + formula.last >= std::ssize(source)) {
            continue;
        }
        sums.add(formula.at(source, place), y);
        // Nearly every pair is plainly unrelated from the start.
        if (sums.count >= 8 && sums.unexplained() > 0.5) {
            return 1;
        }
    }
    return sums.count < leastComparedValues || sums.aa * sums.bb == 0 ? 1 : sums.unexplained();
}

std::optional<Finding> formulaFinding(const CurveSet& curves, int source, int derived,
                                      const std::vector<Formula>& formulas) {
    const std::vector<Match> matches = matchesOf(curves, source, derived);
    const Formula* best = nullptr;
    double least = roundingShare;
    for (const Formula& formula : formulas) {
        if (const double left = shareLeft(matches, formula); left < least) {
            least = left;
            best = &formula;
        }
    }
    // A smooth curve is close to its own rolling mean, so a mere copy of it must not pass for one.
    if (best == nullptr || 10 * least > shareLeft(matches, {})) {
        return std::nullopt;
    }
    const std::string& name = curves.variables()[derived].name;
    return Finding{
        false,
        inQuotes(name) + " looks like " + best->words() + inQuotes(curves.variables()[source].name) +
            ". Arrows between the two would show that arithmetic, and it can distort their other links. Leave it out.",
        {name}};
}

/// Among measured values, no change is about as common as the commonest small one. A value that a variable keeps
/// coming back to, such as a floor of zero, is another matter.
double carriedShare(const CurveSet& curves, int variable) {
    constexpr std::size_t leastLevels = 20;
    constexpr int enoughSteps = 2000;
    std::map<float, int> changes;
    std::map<double, int> repeated;
    int steps = 0;
    for (int i = 0; i < curves.subjectCount() && steps < enoughSteps; ++i) {
        const std::span<const double> values = curves.values(i, variable);
        const bool moves = std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
        for (std::size_t t = 1; t < values.size() && moves; ++t, ++steps) {
            ++(values[t] == values[t - 1] ? repeated[values[t]]
                                          : changes[static_cast<float>(std::abs(values[t] - values[t - 1]))]);
        }
    }
    if (repeated.size() < leastLevels || changes.size() < leastLevels) {
        return 0;
    }
    const auto count = [](const auto& entry) { return entry.second; };
    int repeats = -std::ranges::max_element(repeated, {}, count)->second;
    for (const auto& [value, times] : repeated) {
        repeats += times;
    }
    return repeats > 3 * std::ranges::max_element(changes, {}, count)->second ? 1.0 * repeats / steps : 0;
}

} // namespace

void checkDerivedColumns(const CurveSet& curves, std::vector<Finding>& findings, const Task& task) {
    constexpr double notableShare = 0.1;
    const std::vector<Formula> formulas = allFormulas();
    const int p = curves.variableCount();
    std::vector<std::string> carried;
    for (int derived = 0; derived < p; ++derived) {
        task.check();
        if (curves.variables()[derived].kind != VariableKind::Measurement) {
            continue;
        }
        if (const double share = carriedShare(curves, derived); share >= notableShare) {
            carried.push_back(curves.variables()[derived].name + " (" + fixedText(100 * share, 0) + "%)");
        }
        for (int source = 0; source < p && p <= mostComparedVariables; ++source) {
            if (std::optional<Finding> found =
                    source == derived ? std::nullopt : formulaFinding(curves, source, derived, formulas)) {
                findings.push_back(std::move(*found));
                break;
            }
        }
    }
    if (!carried.empty()) {
        findings.push_back({false, "Many values repeat the one before exactly in " + fullList(carried) +
                                       ". If they were carried forward, leave those cells empty: a stale value seems "
                                       "to follow fresh ones, which can add or reverse arrows."});
    }
}

} // namespace flingbn
