#include "core/prepare/variable_choice.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/data/electrodes.h"
#include "core/prepare/spatial_steps.h"

#include <map>

namespace flingbn {
namespace {

// "Left out as text: notes. Left out as empty: spare."
std::string omissions(const std::vector<OfferedVariable>& offered) {
    std::map<std::string, std::vector<std::string>> byRemark;
    for (const OfferedVariable& variable : offered) {
        if (!variable.remark.empty()) {
            byRemark[variable.remark].push_back(variable.name);
        }
    }
    std::string text;
    for (const auto& [remark, names] : byRemark) {
        text.append(text.empty() ? "" : " ")
            .append("Left out as ")
            .append(remark)
            .append(": ")
            .append(listText(names))
            .append(".");
    }
    return text;
}

} // namespace

int requireVariable(const std::vector<std::string>& names, const std::string& wanted, const std::string& noun) {
    int index = findName(names, wanted);
    if (index < 0) {
        index = findName(electrodeKeys(names), electrodeKeys({&wanted, 1}).front());
    }
    if (index < 0) {
        throw Error("There is no " + noun + " named " + inQuotes(wanted) + ". The " + noun + "s are " +
                    listText(names, 20) + ".");
    }
    return index;
}

std::vector<int> chooseVariables(std::vector<OfferedVariable>& offered, const InputSettings& settings,
                                 const std::string& noun, Journal& journal) {
    const std::vector<std::string> names = namesOf(offered);
    std::vector<int> chosen;
    const auto add = [&](int index) {
        if (std::ranges::find(chosen, index) == chosen.end()) {
            chosen.push_back(index);
        }
    };
    std::vector<int> inputs;
    for (const auto* list : {&settings.inputs, &settings.responsive}) {
        for (const std::string& wanted : *list) {
            inputs.push_back(requireVariable(names, wanted, noun));
            offered[inputs.back()].remark.clear();
        }
    }
    for (const std::string& wanted : settings.variables) {
        add(requireVariable(names, wanted, noun));
    }
    if (settings.variables.empty()) {
        for (int i = 0; i < std::ssize(offered); ++i) {
            if (offered[i].remark.empty()) {
                chosen.push_back(i);
            }
        }
        const std::string omitted = omissions(offered);
        if (chosen.empty()) {
            throw Error("No " + noun + " can be used as a curve. " +
                        (omitted.empty() ? "There is nothing but subjects and times." : omitted));
        }
        if (!omitted.empty()) {
            journal.notice(omitted);
        }
    }
    std::ranges::for_each(inputs, add);
    limits::require(chosen.size(), limits::variables, "variables",
                    "Choose some of them" + flagHint("--variables") + ".");
    for (const int index : chosen) {
        offered[index].chosen = true;
    }
    for (const std::string& name : channelsNamedForSteps(settings)) {
        add(requireVariable(names, name, noun));
    }
    for (int i = 0; usesWholeScalp(settings) && i < std::ssize(offered); ++i) {
        if (offered[i].remark.empty()) {
            add(i);
        }
    }
    return chosen;
}

} // namespace flingbn
