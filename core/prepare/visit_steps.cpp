#include "core/prepare/visit_steps.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/sample_words.h"
#include "core/data/visits.h"
#include "core/prepare/covariates.h"
#include "core/prepare/variable_choice.h"

#include <cmath>
#include <set>

namespace flingbn {
namespace {

void keepWindow(CurveSet& curves, Interval window, Journal& journal) {
    CurveSet kept(curves.subjects(), curves.variables(), curves.timeAxis());
    const double slack = 1e-9 * (window.to - window.from);
    for (int s = 0; s < curves.subjectCount(); ++s) {
        for (int v = 0; v < curves.variableCount(); ++v) {
            const std::span<const double> times = curves.times(s, v);
            const auto first = std::ranges::lower_bound(times, window.from - slack);
            const auto last = std::max(first, std::ranges::upper_bound(times, window.to + slack));
            const auto values = curves.values(s, v).subspan(first - times.begin(), last - first);
            kept.setCurve(s, v, {first, last}, {values.begin(), values.end()});
        }
    }
    const std::string range = significantText(window.from, 6) + " to " + significantText(window.to, 6);
    if (kept.observationCount() == 0) {
        const auto [first, last] = curves.timeRange();
        throw Error("No value lies in the time window " + range + ". The times run from " + significantText(first, 6) +
                    " to " + significantText(last, 6) + ".");
    }
    journal.step("Times from " + range + " were kept.");
    curves = std::move(kept);
}

void takeLogarithms(CurveSet& curves, const std::vector<std::string>& wanted, Journal& journal) {
    std::set<int> variables;
    for (const std::string& name : wanted) {
        variables.insert(requireVariable(namesOf(curves.variables()), name, "variable"));
    }
    std::vector<std::string> names;
    for (const int v : variables) {
        Variable& variable = curves.variable(v);
        for (int s = 0; s < curves.subjectCount(); ++s) {
            for (double& value : curves.values(s, v)) {
                if (value <= 0) {
                    throw Error(inQuotes(variable.name) + " has no logarithm, because subject " +
                                inQuotes(curves.subjects()[s].name) + " has the value " + significantText(value, 6) +
                                ". Leave it as it is, or name that value as a code for missing values" +
                                flagHint("--missing") + ".");
                }
                value = std::log(value);
            }
        }
        variable.unit = variable.unit.empty() ? "log" : "log " + variable.unit;
        names.push_back(variable.name);
    }
    journal.step("Natural logarithms were taken of " + listText(names, 100) + ".");
}

void keepVisited(Dataset& data, int least, Journal& journal) {
    std::vector<int> kept;
    std::vector<std::string> dropped;
    for (int s = 0; s < data.curves.subjectCount(); ++s) {
        if (std::ssize(data.curves.times(s, 0)) >= least || std::ssize(visitTimes(data.curves, s)) >= least) {
            kept.push_back(s);
        } else {
            dropped.push_back(data.curves.subjects()[s].name);
        }
    }
    if (kept.empty()) {
        throw Error(least > 1 ? "No subject has " + countText(least, "visit") + " or more."
                              : "The chosen variables have no values.");
    }
    if (!dropped.empty()) {
        const std::string which = countText(std::ssize(dropped), "subject") +
                                  (least > 1 ? " with fewer than " + countText(least, "visit") : " without any value");
        journal.notice("Left out " + which + ": " + listText(dropped, 4) + ".");
        journal.step("The analysis left out " + which + ".");
    }
    data.keepSubjects(kept);
}

void excludeSubjects(Dataset& data, const std::vector<std::string>& names, Journal& journal) {
    std::vector<int> kept;
    std::vector<std::string> left;
    std::vector<std::string> unknown = names;
    for (int s = 0; s < data.curves.subjectCount(); ++s) {
        const Subject& subject = data.curves.subjects()[s];
        const auto meant = [&](const std::string& name) { return name == subject.name || name == subject.person; };
        std::erase_if(unknown, meant);
        std::ranges::any_of(names, meant) ? left.push_back(subject.name) : kept.push_back(s);
    }
    if (!unknown.empty()) {
        journal.notice("Not among the subjects, so not left out: " + listText(unknown) + ".");
    }
    if (kept.empty() && !left.empty()) {
        throw Error("Every subject is marked to be left out.");
    }
    if (!left.empty()) {
        journal.step("The analyst left out " + countText(std::ssize(left), sampleNoun(data.curves)) + " (" +
                     listText(left, 5) + ").");
        data.keepSubjects(kept);
    }
}

/// Subjects with only a few different values, as in short series of ratings, may be alike by chance.
bool couldBeChance(const CurveSet& curves, int subject) {
    constexpr std::size_t leastLevels = 12;
    std::set<double> levels;
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (const double value : curves.values(subject, j)) {
            if (levels.insert(value); levels.size() == leastLevels) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

void dropCopies(Dataset& data, Journal& journal) {
    const CurveSet& curves = data.curves;
    const auto before = [&](int a, int b) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            if (curves.gridNumber(a, j) != curves.gridNumber(b, j)) {
                return curves.gridNumber(a, j) < curves.gridNumber(b, j);
            }
            if (!std::ranges::equal(curves.values(a, j), curves.values(b, j))) {
                return std::ranges::lexicographical_compare(curves.values(a, j), curves.values(b, j));
            }
        }
        return curves.subjects()[a].group < curves.subjects()[b].group;
    };
    std::set<int, decltype(before)> distinct(before);
    std::vector<int> kept;
    std::vector<std::string> copies;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        if (const auto [original, added] = distinct.insert(i); added || couldBeChance(curves, i)) {
            kept.push_back(i);
        } else {
            copies.push_back(curves.subjects()[i].name + " (of " + curves.subjects()[*original].name + ")");
        }
    }
    // If all are alike, the check for constant variables has the better words.
    if (!copies.empty() && distinct.size() > 1) {
        journal.notice("Left out as exact copies: " + listText(copies, 5) + ".");
        journal.step("Exact copies of others were left out: " + countText(std::ssize(copies), sampleNoun(curves)) +
                     ".");
        data.keepSubjects(kept);
    }
}

void applyVisitSteps(Dataset& data, const InputSettings& settings, Journal& journal) {
    excludeSubjects(data, settings.excluded, journal);
    if (settings.window) {
        keepWindow(data.curves, *settings.window, journal);
    }
    if (!settings.logVariables.empty()) {
        takeLogarithms(data.curves, settings.logVariables, journal);
    }
    keepVisited(data, settings.minVisits.value_or(1), journal);
    if (!settings.covariates.empty()) {
        regressOutCovariates(data, settings.covariates, journal);
    }
}

} // namespace flingbn
