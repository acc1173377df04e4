#include "core/prepare/dataset.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"

#include <set>

namespace flingbn {
namespace {

constexpr std::size_t mostGroups = 20;

// Folders are groups only if they hold several subjects each; otherwise they are just how subjects were filed.
std::string guessGroup(const Dataset& data) {
    for (const Attribute& attribute : data.attributes) {
        if (namesGroups(attribute.name) && distinctValues(attribute.values).size() <= mostGroups) {
            return attribute.name;
        }
    }
    for (const Attribute& attribute : data.attributes) {
        const std::vector<std::string> names =
            attribute.name == "folder" ? distinctValues(attribute.values) : std::vector<std::string>();
        const auto shared = [&](const std::string& name) {
            std::set<std::string> members;
            for (int s = 0; s < data.curves.subjectCount(); ++s) {
                if (attribute.values[s] == name) {
                    members.insert(data.curves.subjects()[s].name);
                }
            }
            return members.size() > 1;
        };
        if (names.size() > 1 && names.size() <= mostGroups && std::ranges::all_of(names, shared)) {
            return attribute.name;
        }
    }
    return "none";
}

void assignByName(Dataset& data, const NamedValue& assigned) {
    const int files = findName(namesOf(data.attributes), "file");
    bool found = false;
    for (int s = 0; s < data.curves.subjectCount(); ++s) {
        Subject& subject = data.curves.subject(s);
        const std::string file = files < 0 ? "" : data.attributes[files].values[s];
        if (assigned.name == subject.name || assigned.name == subject.person ||
            (!file.empty() && (assigned.name == file || assigned.name.starts_with(file + ".") ||
                               file.starts_with(assigned.name + ".")))) {
            subject.group = assigned.value;
            found = true;
        }
    }
    if (!found) {
        throw Error("There is no subject or file named " + inQuotes(assigned.name) + " to put in the group " +
                    inQuotes(assigned.value) + ".");
    }
}

} // namespace

const Attribute& Dataset::attribute(const std::string& name) const {
    const std::vector<std::string> names = namesOf(attributes);
    if (const int index = findName(names, name); index >= 0) {
        return attributes[index];
    }
    throw Error("Nothing named " + inQuotes(name) + " has one value for each subject." +
                (names.empty() ? "" : " These do: " + listText(names, 20) + "."));
}

void Dataset::keepSubjects(std::span<const int> subjects) {
    if (std::ssize(subjects) == curves.subjectCount()) {
        return;
    }
    curves = curves.withSubjects(subjects);
    for (Attribute& attribute : attributes) {
        std::vector<std::string> kept(subjects.size());
        std::ranges::transform(subjects, kept.begin(), [&](int s) { return attribute.values[s]; });
        attribute.values = std::move(kept);
    }
}

bool namesGroups(std::string_view name) {
    return isOneOf(nameKey(name), {"group", "groups", "grp", "gruppe", "groupe", "grupo", "arm", "treatment",
                                   "diagnosis", "cohort", "condition", "subjectidentifier"});
}

std::vector<std::string> distinctValues(std::span<const std::string> values) {
    std::vector<std::string> names(values.begin(), values.end());
    std::erase(names, "");
    std::ranges::sort(names, naturalLess);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

std::vector<OfferedAttribute> offeredAttributes(std::span<const Attribute> attributes) {
    std::vector<OfferedAttribute> offered;
    for (const Attribute& attribute : attributes) {
        if (std::vector<std::string> values = distinctValues(attribute.values); values.size() > 1) {
            values.resize(values.size() > mostGroups ? 0 : values.size());
            offered.push_back({attribute.name, std::move(values)});
        }
    }
    return offered;
}

std::string groupName(const std::string& group, const InputSettings& settings) {
    const std::string* const name = valueFor(settings.groupNames, group);
    return name != nullptr && !name->empty() ? *name : group;
}

std::string assignGroups(Dataset& data, const InputSettings& settings, Journal& journal) {
    std::string source = settings.group.empty() ? guessGroup(data) : settings.group;
    if (source != "none") {
        const Attribute& attribute = data.attribute(source);
        source = attribute.name;
        for (int s = 0; s < data.curves.subjectCount(); ++s) {
            data.curves.subject(s).group = groupName(attribute.values[s], settings);
        }
        for (const NamedValue& named : settings.groupNames) {
            if (findName(attribute.values, named.name) < 0) {
                journal.notice("A name was given for the group " + inQuotes(named.name) +
                               ", but there is no such group.");
            }
        }
    }
    for (const NamedValue& assigned : settings.assignedGroups) {
        assignByName(data, assigned);
    }
    std::vector<std::string> without;
    for (int s = 0; s < data.curves.subjectCount(); ++s) {
        // One without any value is left out anyway.
        if (data.curves.subjects()[s].group.empty() &&
            (data.curves.variableCount() == 0 || !visitTimes(data.curves, s).empty())) {
            without.push_back(data.curves.subjects()[s].name);
        }
    }
    if (!without.empty() && !data.curves.groups().empty()) {
        journal.notice("No group is known for " + countText(std::ssize(without), "subject") +
                       (without.size() > 12 ? ". The table of subjects names them." : ": " + fullList(without) + "."));
    }
    return source;
}

} // namespace flingbn
