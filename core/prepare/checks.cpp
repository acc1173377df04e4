#include "core/prepare/checks.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/data/trial_moments.h"
#include "core/prepare/derived_columns.h"
#include "core/prepare/normality.h"
#include "core/prepare/redundancy.h"
#include "core/prepare/slips.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

namespace flingbn {
namespace {

constexpr int leastSubjects = 3;
constexpr int ampleSubjects = 30;
constexpr int testedTimes = 16;

using Findings = std::vector<Finding>;

// `one` and `several` continue a sentence that starts with the variables' names.
void addFinding(Findings& findings, bool blocks, std::vector<std::string> names, const std::string& one,
                const std::string& several) {
    if (!names.empty()) {
        findings.push_back({blocks, fullList(names) + " " + (names.size() == 1 ? one : several), std::move(names)});
    }
}

void refuseBlocked(const Findings& findings) {
    if (const auto blocking = std::ranges::find(findings, true, &Finding::blocksFit); blocking != findings.end()) {
        throw Error(blocking->message);
    }
}

void checkSize(const CurveSet& curves, Findings& findings) {
    const std::string subjects = countText(curves.subjectCount(), sampleNoun(curves));
    if (curves.subjectCount() < leastSubjects) {
        findings.push_back({true, "The data hold only " + subjects +
                                      ", and a network is learned from how subjects differ. Add subjects, or cut each "
                                      "record into pieces, such as a diary's days" +
                                      flagHint("--segment") + ", or a recording into epochs" + flagHint("--epoch") +
                                      ", to use those as the sample."});
    } else if (curves.subjectCount() < ampleSubjects) {
        findings.push_back({false, "With only " + subjects + ", expect few edges and uncertain directions. Aim for " +
                                       std::to_string(ampleSubjects) + " or more."});
    }
    if (curves.variableCount() > 0 && curveCount(curves.variables()) == 0) {
        findings.push_back({true, "A network needs at least one variable that is measured over time. Choose one."});
    } else if (curves.variableCount() < 2) {
        findings.push_back(
            {true, "A network needs at least two variables, and the data hold " +
                       (curves.variableCount() == 0 ? "none" : "only " + curves.variables().front().name) +
                       ". Choose more variables."});
    }
    if (const auto [first, last] = curves.timeRange(); first == last && curves.observationCount() > 0) {
        findings.push_back({true, "Every value is at the time " + significantText(first, 6) +
                                      ", so there are no curves. Check the time column and the time window."});
    }
}

// Up to `most` of a variable's different values.
std::size_t levelCount(const CurveSet& curves, int variable, std::size_t most) {
    std::set<double> levels;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        for (const double value : curves.values(s, variable)) {
            if (levels.insert(value); levels.size() == most) {
                return most;
            }
        }
    }
    return levels.size();
}

bool sameForEverySubject(const CurveSet& curves, int variable) {
    std::unordered_map<double, double> valueAt;
    std::size_t agreements = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const std::span<const double> values = curves.values(s, variable);
        for (std::size_t i = 0; i < values.size(); ++i) {
            const auto [entry, added] = valueAt.try_emplace(curves.times(s, variable)[i], values[i]);
            if (entry->second != values[i]) {
                return false;
            }
            agreements += added ? 0 : 1;
        }
        if (valueAt.size() > 2000 && s > 3 && agreements == 0) {
            return false;
        }
    }
    return agreements >= valueAt.size();
}

void checkVariables(const CurveSet& curves, Findings& findings) {
    std::vector<std::string> absent, constant, shared, rare, binary;
    for (int v = 0; v < curves.variableCount(); ++v) {
        int measured = 0;
        std::size_t values = 0;
        for (int s = 0; s < curves.subjectCount(); ++s) {
            measured += curves.values(s, v).empty() ? 0 : 1;
            values += curves.values(s, v).size();
        }
        const std::size_t levels = levelCount(curves, v, 3);
        const std::string& name = curves.variables()[v].name;
        if (measured < 2) {
            absent.push_back(name);
        } else if (levels == 1) {
            constant.push_back(name);
        } else if (sameForEverySubject(curves, v)) {
            shared.push_back(name);
        } else if (2 * measured < curves.subjectCount() ||
                   std::ssize(curves.subjects()) > static_cast<long long>(values)) {
            rare.push_back(name);
        } else if (levels == 2 && !isCoarse(curves.variables()[v]) && !hasLevels(curves.variables()[v])) {
            binary.push_back(name);
        }
    }
    addFinding(findings, true, absent, "was measured in fewer than two subjects. Leave it out.",
               "were measured in fewer than two subjects. Leave them out.");
    addFinding(findings, true, constant, "is constant, so it can be neither a cause nor an effect. Leave it out.",
               "are constant, so they can be neither causes nor effects. Leave them out.");
    addFinding(findings, true, shared, "is the same curve in every subject. Leave it out.",
               "are each the same curve in every subject. Leave them out.");
    const std::string rarely = " measured in under half of the subjects, or less than once for each, so ";
    addFinding(findings, false, rare, "was" + rarely + "its edges rest on little. Consider leaving it out.",
               "were" + rarely + "their edges rest on little. Consider leaving them out.");
    addFinding(findings, false, binary,
               "takes only two values, but the model is for continuous measurements. Consider leaving it out.",
               "take only two values, but the model is for continuous measurements. Consider leaving them out.");
}

void checkRedundancy(const CurveSet& curves, Findings& findings, const Task& task) {
    const std::vector<std::string> names = namesOf(curves.variables());
    const std::vector<Redundancy> found = findRedundancies(curves, task);
    if (found.size() > 2) {
        std::vector<std::string> all(found.size());
        std::ranges::transform(found, all.begin(), [&](const Redundancy& r) { return names[r.variable]; });
        addFinding(findings, false, all, {},
                   "are copies or weighted sums of other variables, as after interpolating channels or removing "
                   "components. That makes edges which are not causal. Leave them out.");
        return;
    }
    for (const Redundancy& redundancy : found) {
        std::vector<std::string> sources(redundancy.sources.size());
        std::ranges::transform(redundancy.sources, sources.begin(), [&](int v) { return names[v]; });
        const std::string relation =
            sources.size() == 1 ? "duplicates " + sources.front()
                                : "is a weighted sum of " + fullList(sources) +
                                      " (collinear), as an average reference or an interpolated channel would be";
        addFinding(findings, false, {names[redundancy.variable]},
                   relation + ". That makes edges which are not causal. Leave it out.", {});
    }
}

void checkNormality(const CurveSet& curves, Findings& findings, const Task& task) {
    const NormalityMap map = normalityMap(curves, testedTimes, task);
    std::vector<std::string> gaussian;
    for (int v = 0; v < curves.variableCount(); ++v) {
        const std::span<const double> row = map.pValues.row(v);
        const auto below = [&](double level) {
            return std::ranges::count_if(row, [=](double p) { return p < level; });
        };
        if (const auto tested = below(2); tested > 0 && below(0.05 / tested) == 0 && 4 * below(0.05) <= tested) {
            gaussian.push_back(curves.variables()[v].name);
        }
    }
    if (gaussian.size() > 1 && 2 * std::ssize(gaussian) > curves.variableCount()) {
        findings.push_back({false, "In " + listText(gaussian) +
                                       " the Shapiro-Wilk test finds no more departures from a Gaussian distribution "
                                       "than chance would give. Their shape then cannot give a direction, so expect "
                                       "links that stay unconfirmed unless time order or other links settle them."});
    }
}

} // namespace

std::vector<Finding> findingsOf(const Slips& slips, const CurveSet& curves) {
    Findings findings;
    std::vector<std::string> values;
    values.reserve(slips.values.size());
    for (const auto& [subject, variable, time, value] : slips.values) {
        values.push_back(curves.variables()[variable].name + " = " + significantText(value, 6) + " (" +
                         curves.subjects()[subject].name + " at " + significantText(time, 6) + ")");
    }
    if (!values.empty()) {
        findings.push_back(
            {false, "So far from the rest that they look like slips: " + fullList(values) +
                        ". Check them. Unless you keep them, under Doubted values, a fit does not use them."});
    }
    std::map<int, std::vector<DoubtedScale>> bySubject;
    for (const DoubtedScale& scale : slips.scales) {
        bySubject[scale.subject].push_back(scale);
    }
    std::vector<std::string> subjects;
    subjects.reserve(bySubject.size());
    for (const auto& [subject, own] : bySubject) {
        subjects.push_back(
            curves.subjects()[subject].name + " (" +
            (own.size() == 1 ? curves.variables()[own[0].variable].name : countText(std::ssize(own), "variable")) +
            ", " + significantText(own[0].ratio, 2) + " times)");
    }
    if (!subjects.empty()) {
        findings.push_back(
            {false, "On a scale far from the others', as if in other units: " + fullList(subjects) +
                        ". Check them. With the recommended settings a fit brings them to the usual scale."});
    }
    std::vector<std::string> names;
    std::ranges::transform(slips.manyZeros, std::back_inserter(names),
                           [&](int j) { return curves.variables()[j].name; });
    if (!names.empty()) {
        findings.push_back(
            {false, "Zeros stand far from all other values of " + fullList(names) +
                        ". If they mean \"not measured\" or \"not worn\", name 0 as a code for missing values" +
                        flagHint("--missing") + "."});
    }
    return findings;
}

std::vector<Finding> checkCurves(const CurveSet& all, const Task& task, bool withSlips) {
    Findings findings;
    checkSize(all, findings);
    const std::optional<CurveSet> part = hasRoles(all.variables()) ? std::optional(measuredPart(all)) : std::nullopt;
    const CurveSet& curves = part ? *part : all;
    if (curves.subjectCount() >= leastSubjects) {
        checkVariables(curves, findings);
    }
    // The rest concerns the curves, which are then only the trials' averages.
    if (curves.subjectCount() >= leastSubjects && !hasTrials(curves)) {
        checkRedundancy(curves, findings, task);
        if (withSlips) {
            CurveSet mended = curves;
            std::ranges::move(findingsOf(mendSlips(mended, task), curves), std::back_inserter(findings));
        }
        checkDerivedColumns(curves, findings, task);
        checkNormality(curves, findings, task);
    }
    std::ranges::stable_partition(findings, &Finding::blocksFit);
    return findings;
}

void requireSample(const CurveSet& curves) {
    Findings findings;
    checkSize(curves, findings);
    refuseBlocked(findings);
}

std::vector<Message> requireFittable(const CurveSet& curves, const Task& task) {
    Findings findings = checkCurves(curves, task, false);
    refuseBlocked(findings);
    std::vector<Message> warnings;
    for (Finding& finding : findings) {
        warnings.push_back(std::move(finding.message));
    }
    return warnings;
}

} // namespace flingbn
