#include "core/prepare/visit_steps.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/prepare/covariates.h"
#include "core/prepare/selection.h"
#include "core/prepare/value_steps.h"
#include "core/prepare/variable_choice.h"

#include <cmath>
#include <numeric>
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

void takeLogarithms(CurveSet& curves, const InputSettings& settings, Journal& journal) {
    std::set<int> variables;
    for (const std::string& name : settings.logVariables) {
        variables.insert(requireVariable(namesOf(curves.variables()), name, "variable"));
    }
    std::vector<std::string> names;
    for (const int v : variables) {
        Variable& variable = curves.variable(v);
        if (addsUp(variable, settings)) {
            journal.notice(inQuotes(variable.name) + " is an input, so its logarithm was not taken.");
            continue;
        }
        for (int s = 0; s < curves.subjectCount(); ++s) {
            for (double& value : curves.values(s, v)) {
                if (value <= 0) {
                    throw Error(
                        inQuotes(variable.name) + " has no logarithm, because subject " +
                        inQuotes(curves.subjects()[s].name) + " has the value " + significantText(value, 6) +
                        ". Leave it as it is, or name that value as a code for missing values of this variable" +
                        missingCodeHint(variable.name, numberText(value)) + ".");
                }
                value = std::log(value);
            }
        }
        variable.limit = variable.limit > 0 ? std::optional(std::log(*variable.limit)) : std::nullopt;
        variable.unit = variable.unit.empty() ? "log" : "log " + variable.unit;
        names.push_back(variable.name);
    }
    if (!names.empty()) {
        journal.step("Natural logarithms were taken of " + fullList(names) + ".");
    }
}

struct Attendance {
    double visits = 0;
    double followUp = 0;
    double values = 0;
};

Attendance attendanceOf(const CurveSet& curves, int subject, std::span<const int> variables) {
    Attendance own{1.0 * visitCount(curves, subject, variables)};
    Interval seen = {HUGE_VAL, -HUGE_VAL};
    for (const int v : variables) {
        if (const std::span<const double> times = curves.times(subject, v); !times.empty()) {
            seen = {std::min(seen.from, times.front()), std::max(seen.to, times.back())};
            own.values += times.size();
        }
    }
    own.followUp = std::max(0.0, seen.to - seen.from);
    return own;
}

void recordVisits(const CurveSet& curves, const std::vector<Attendance>& all, std::span<const int> variables,
                  Ledger& ledger) {
    std::map<int, Attendance> sums;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const Subject& subject = curves.subjects()[s];
        Attendance& sum = sums[ledger.enrol(personOf(subject), subject.group)];
        sum = {sum.visits + all[s].visits, sum.followUp + all[s].followUp, sum.values + all[s].values};
    }
    for (const auto& [member, sum] : sums) {
        ledger.measure(member, measure::visits, sum.visits);
        ledger.measure(member, measure::followUp, sum.followUp);
        ledger.measure(member, measure::missing, 100 - 100 * sum.values / (sum.visits * variables.size()));
    }
}

// They describe patients at entry. Signals have no such thing.
void recordFirstValues(const CurveSet& curves, std::span<const int> variables, Ledger& ledger) {
    constexpr std::size_t mostVariables = 100;
    for (const int v : variables.first(variables.size() > mostVariables ? 0 : variables.size())) {
        const Variable& variable = curves.variables()[v];
        for (int s = curves.subjectCount() - 1; s >= 0 && variable.kind != VariableKind::Scalp; --s) {
            if (const Subject& subject = curves.subjects()[s]; !curves.values(s, v).empty()) {
                ledger.set(ledger.enrol(personOf(subject), subject.group), variable.name, Ledger::Kind::FirstValue,
                           significantText(curves.values(s, v).front(), 10));
            }
        }
    }
}

void keepVisited(Dataset& data, const InputSettings& settings, bool tables, Journal& journal) {
    const CurveSet& curves = data.curves;
    std::vector<int> measured(curves.variableCount());
    std::iota(measured.begin(), measured.end(), 0);
    std::erase_if(measured, [&](int v) { return addsUp(curves.variables()[v], settings); });
    std::vector<Attendance> all;
    all.reserve(curves.subjectCount());
    for (int s = 0; s < curves.subjectCount(); ++s) {
        all.push_back(attendanceOf(curves, s, measured));
    }
    const int least = settings.minVisits.value_or(1);
    if (std::ranges::none_of(all, [=](const Attendance& own) { return own.visits >= least; })) {
        throw Error(least > 1 ? "No subject has " + countText(least, "visit") + " or more."
                              : "The chosen variables have no values.");
    }
    if (tables) {
        recordVisits(curves, all, measured, journal.ledger);
        recordFirstValues(curves, measured, journal.ledger);
    }
    Selection selection(data, journal);
    selection.leaveOut("without any value", [&](int s) { return all[s].visits == 0; }, Expected::No);
    if (least > 1 && std::ranges::any_of(selection.kept(),
                                         [&](int s) { return all[s].visits < std::ssize(visitTimes(curves, s)); })) {
        journal.step("Successive measurements counted as one visit until a variable was measured again.");
    }
    selection.leaveOut(
        "with fewer than " + countText(least, "visit"), [&](int s) { return all[s].visits < least; }, Expected::No);
    data.keepSubjects(selection.kept());
}

} // namespace

void applyVisitSteps(Dataset& data, const InputSettings& settings, bool tables, Journal& journal) {
    applyValueSteps(data, settings, journal);
    if (settings.window) {
        keepWindow(data.curves, *settings.window, journal);
    }
    keepVisited(data, settings, tables, journal);
    if (tables) {
        dropCopies(data, journal);
    }
    Selection selection(data, journal);
    selection.require(settings.required);
    for (const std::string& name : settings.covariates) {
        const Attribute& covariate = data.attribute(name);
        selection.leaveOut(
            "whose " + covariate.name + " was unknown", [&](int s) { return covariate.values[s].empty(); },
            Expected::No);
    }
    if (settings.completePairs) {
        selection.keepCompletePairs();
    }
    data.keepSubjects(selection.kept());
    describeSample(journal);
    takeLogarithms(data.curves, settings, journal);
    if (!settings.covariates.empty()) {
        regressOutCovariates(data, settings, journal);
    }
}

} // namespace flingbn
