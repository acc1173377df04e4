#include "core/prepare/assign_roles.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/visits.h"
#include "core/prepare/measurement_laws.h"
#include "core/prepare/variable_choice.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr std::size_t mostCategories = 20;

/// A node with at most one value for each subject.
struct SubjectNode {
    Variable variable;
    std::vector<std::optional<std::pair<double, double>>> values; ///< With its time.
};

bool allNumbers(const std::vector<std::string>& texts) {
    return std::ranges::all_of(texts, [](const std::string& text) { return parseNumber(text).has_value(); });
}

/// The state that others are held against comes first.
bool namesNothing(const std::string& text) {
    return parseNumber(text) == 0 || isOneOf(nameKey(text), {"no", "n", "false", "none", "alive", "censored",
                                                             "survived", "placebo", "control", "sham"});
}

/// Whole numbers from 0 or 1 under a name such as "site" are codes, and no amounts.
bool holdsCodes(const std::string& name, const std::vector<std::string>& values) {
    return values.size() > 2 && values.size() <= mostCategories &&
           isOneOf(nameKey(name), {"site", "centre", "center", "arm", "group", "treatment", "trt", "cohort", "hospital",
                                   "race", "ethnicity"});
}

SubjectNode nodeOf(const Attribute& attribute, VariableKind kind, double time, Journal& journal) {
    std::vector<std::string> levels = distinctValues(attribute.values);
    if (levels.size() < 2) {
        throw Error(inQuotes(attribute.name) + " is the same for every subject, so it can be no cause and no effect.");
    }
    const bool amounts = allNumbers(levels) && levels.size() > 2 && !holdsCodes(attribute.name, levels);
    if (!amounts && levels.size() > (kind == VariableKind::Fixed ? mostCategories : 2)) {
        throw Error(inQuotes(attribute.name) + " has " + countText(std::ssize(levels), "different value") + " (" +
                    listText(levels, 4) + "), which are not all numbers. " +
                    (kind == VariableKind::Fixed ? "Join them into fewer categories."
                                                 : "An outcome is a number, or a yes or no."));
    }
    std::ranges::stable_partition(levels, namesNothing);
    SubjectNode node{{.name = attribute.name, .kind = kind, .levels = amounts ? std::vector<std::string>() : levels}};
    for (const std::string& text : attribute.values) {
        node.values.emplace_back();
        if (!text.empty()) {
            node.values.back() = {time,
                                  amounts ? *parseNumber(text) : std::ranges::find(levels, text) - levels.begin()};
        }
    }
    if (const auto unknown = std::ranges::count(attribute.values, ""); unknown > 0) {
        journal.notice(inQuotes(attribute.name) + " is unknown for " + countText(unknown, "subject") +
                       (kind == VariableKind::Fixed ? ", who get the others' mean." : ", who say nothing about it."));
    }
    return node;
}

std::vector<std::optional<double>> followUpOf(const Dataset& data, const Attribute& attribute, Journal& journal) {
    std::vector<std::optional<double>> times;
    std::vector<std::string> early;
    for (int i = 0; i < data.curves.subjectCount(); ++i) {
        const std::string& name = data.curves.subjects()[i].name;
        const std::optional<double> time = times.emplace_back(parseNumber(attribute.values[i]));
        if (!time && !attribute.values[i].empty()) {
            throw Error("The time of follow-up, " + inQuotes(attribute.name) + ", is " + inQuotes(attribute.values[i]) +
                        " for subject " + inQuotes(name) + ". Name the time first and then the status" +
                        flagHint("--outcome TIME,STATUS") + ", and give it as a number on the visits' axis.");
        }
        if (const std::vector<double> visits = visitTimes(data.curves, i);
            time && !visits.empty() && *time < visits.back()) {
            early.push_back(name);
        }
    }
    if (2 * std::ssize(early) > data.curves.subjectCount()) {
        throw Error(
            "By " + inQuotes(attribute.name) +
            ", follow-up ends before the last visit for most subjects. Name the time first and then the status" +
            flagHint("--outcome TIME,STATUS") + ", in the visits' unit and from their origin.");
    }
    if (!early.empty()) {
        journal.notice("Follow-up ends before the last visit for " + fullList(early) + ". Check " +
                       inQuotes(attribute.name) + ".");
    }
    return times;
}

/// A node for each kind of event, or for the one that `status` names after an equals sign. The others then censor.
std::vector<SubjectNode> eventsOf(const Dataset& data, const std::string& time, const std::string& status,
                                  Journal& journal) {
    const std::size_t sign = findName(namesOf(data.attributes), status) >= 0 ? std::string::npos : status.rfind('=');
    const Attribute& codes = data.attribute(status.substr(0, sign));
    std::vector<std::string> kinds = distinctValues(codes.values);
    const std::string offered = listText(kinds);
    if (sign != std::string::npos) {
        const NamedValue wanted{codes.name, status.substr(sign + 1)};
        std::erase_if(kinds, [&](const std::string& kind) { return !isWanted(kind, codes.name, {&wanted, 1}); });
    } else if (std::erase_if(kinds, namesNothing) == 0 && kinds.size() > 1) {
        kinds.clear();
    }
    if (kinds.empty() || kinds.size() > mostCategories) {
        throw Error("Which value of " + inQuotes(codes.name) + " means that the event happened? It has " + offered +
                    ". Name it after the column" + flagHint("--outcome " + time + "," + codes.name + "=VALUE") +
                    ", as in " + inQuotes(codes.name + "=1") + ".");
    }
    const std::vector<std::optional<double>> times = followUpOf(data, data.attribute(time), journal);
    std::vector<SubjectNode> nodes;
    for (const std::string& kind : kinds) {
        SubjectNode node{
            {.name = kinds.size() == 1 ? codes.name : codes.name + " " + kind, .kind = VariableKind::Event}};
        node.values.resize(times.size());
        int events = 0;
        for (std::size_t i = 0; i < times.size(); ++i) {
            if (times[i] && !codes.values[i].empty()) {
                node.values[i] = {*times[i], codes.values[i] == kind ? 1 : 0};
                events += codes.values[i] == kind ? 1 : 0;
            }
        }
        std::string step = "The outcome " + node.variable.name;
        step.append(" was the time (").append(time).append(") until ").append(codes.name).append(" was ").append(kind);
        journal.step(step + ", with " + countText(events, "event") + "; other ends of follow-up were censored.");
        nodes.push_back(std::move(node));
    }
    return nodes;
}

std::vector<SubjectNode> subjectNodes(const Dataset& data, const InputSettings& settings, Journal& journal) {
    const auto [start, end] = data.curves.timeRange();
    std::vector<SubjectNode> nodes;
    std::vector<std::string> names;
    for (const std::string& name : settings.fixed) {
        if (const Attribute& attribute = data.attribute(name); findName(names, attribute.name) < 0) {
            nodes.push_back(nodeOf(attribute, VariableKind::Fixed, start, journal));
            names.push_back(attribute.name);
        }
    }
    if (!names.empty()) {
        journal.step("Fixed for each subject, and so only causes: " + fullList(names) + ".");
    }
    if (settings.outcome.size() > 2) {
        throw Error("An outcome is a time and a status, or one value at the end" + flagHint("--outcome TIME,STATUS") +
                    ".");
    }
    if (settings.outcome.size() == 2) {
        std::ranges::move(eventsOf(data, settings.outcome[0], settings.outcome[1], journal), std::back_inserter(nodes));
    } else if (!settings.outcome.empty()) {
        nodes.push_back(nodeOf(data.attribute(settings.outcome[0]), VariableKind::Endpoint, end, journal));
        journal.step("The outcome was " + nodes.back().variable.name + ", known after each subject's last visit.");
    }
    return nodes;
}

/// An input that responds is one more variable, which is 0 at the visits that give none.
void markInputs(CurveSet& curves, const InputSettings& settings, Journal& journal) {
    const std::vector<std::string> names = namesOf(curves.variables());
    for (const std::string& name : settings.inputs) {
        curves.variable(requireVariable(names, name, "variable")).kind = VariableKind::Input;
    }
    for (const std::string& name : settings.responsive) {
        const int v = requireVariable(names, name, "variable");
        curves.variable(v).kind = VariableKind::Measurement;
        curves.variable(v).responds = true;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            std::vector<double> times = visitTimes(curves, i);
            std::ranges::copy(curves.times(i, v), std::back_inserter(times));
            std::ranges::sort(times);
            times.erase(std::unique(times.begin(), times.end()), times.end());
            std::vector<double> values(times.size());
            for (std::size_t t = 0; t < curves.times(i, v).size(); ++t) {
                values[std::ranges::lower_bound(times, curves.times(i, v)[t]) - times.begin()] = curves.values(i, v)[t];
            }
            curves.setCurve(i, v, times, std::move(values));
        }
        journal.step(
            "The input " + names[v] +
            " could respond to the subject's state, so it was fitted as a variable that is 0 where none was given.");
    }
    std::vector<std::string> inputs;
    for (const Variable& variable : curves.variables()) {
        inputs.insert(inputs.end(), variable.kind == VariableKind::Input ? 1 : 0, variable.name);
    }
    if (!inputs.empty()) {
        journal.step("Inputs, which acted from their moment on and had no causes: " + fullList(inputs) + ".");
    }
}

} // namespace

void assignRoles(Dataset& data, const InputSettings& settings, bool recognise, Journal& journal) {
    markInputs(data.curves, settings, journal);
    markMeasurementLaws(data.curves, settings, recognise, journal);
    const std::vector<SubjectNode> nodes = subjectNodes(data, settings, journal);
    const CurveSet& curves = data.curves;
    if (nodes.empty() && !hasRoles(curves.variables())) {
        return;
    }
    std::vector<Variable> variables = curves.variables();
    std::erase_if(variables, [&](const Variable& one) {
        return std::ranges::any_of(nodes, [&](const SubjectNode& node) { return node.variable.name == one.name; });
    });
    std::ranges::stable_partition(variables, isCurve);
    const auto timed = static_cast<int>(variables.size());
    std::ranges::transform(nodes, std::back_inserter(variables), &SubjectNode::variable);
    std::vector<std::string> names = namesOf(variables);
    if (const std::vector<std::string> twice = makeUnique(names); !twice.empty()) {
        throw Error(inQuotes(twice.front()) + " has two roles. Keep one.");
    }
    CurveSet all(curves.subjects(), variables, curves.timeAxis());
    const std::vector<std::string> before = namesOf(curves.variables());
    for (int i = 0; i < all.subjectCount(); ++i) {
        for (int j = 0; j < all.variableCount(); ++j) {
            if (j < timed) {
                const int own = findName(before, names[j]);
                all.setCurve(i, j, curves.times(i, own), {curves.values(i, own).begin(), curves.values(i, own).end()});
            } else if (const auto& value = nodes[j - timed].values[i]) {
                all.setCurve(i, j, {&value->first, 1}, {value->second});
            }
        }
    }
    data.curves = std::move(all);
}

} // namespace flingbn
