#include "core/import/recordings/subjects.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/data/sample_words.h"
#include "core/data/visits.h"

#include <map>
#include <set>

namespace flingbn {
namespace {

// Runs are repeats of one thing. Tasks, sessions, conditions and differently named files need not be.
void noteMixtures(const Dataset& files, const RecordingPlan& plan, Journal& journal) {
    for (const Attribute& attribute : files.attributes) {
        const std::string& name = attribute.name;
        if (!isOneOf(name, {"task", "session", "acquisition", "label", "folder"}) && !namesGroups(name)) {
            continue;
        }
        std::map<std::pair<std::string, std::string>, std::string> valueOf;
        std::vector<std::string> mixed;
        for (const RecordingPlan::Source& source : plan.sources) {
            const std::string& value = attribute.values[source.recording];
            for (const int subject : source.subjects) {
                const std::pair key(files.curves.subjects()[source.recording].name, plan.subjects[subject].group);
                if (const std::string& first = valueOf.try_emplace(key, value).first->second; first != value) {
                    mixed.insert(mixed.end(), {first, value});
                }
            }
        }
        if (!mixed.empty()) {
            std::string text = name == "label" ? "A person's differently named files"
                                               : "Epochs from more than one " + name + " of a person";
            text.append(plan.averages ? " are averaged together: " : " are mixed: ")
                .append(listText(distinctValues(mixed), 4));
            journal.notice(text + ". Keep one" + flagHint("--where " + name + "=NAME") + ", or compare them" +
                           flagHint("--group " + name) + ".");
        }
    }
}

// A BIDS name without what only says how the recording was processed, or nothing for any other name.
std::string recordingOfBidsName(std::string_view file) {
    file = file.substr(file.rfind('/') + 1);
    std::string key;
    for (const std::string_view entity : words(file.substr(0, file.find('.')), "_")) {
        if (!isOneOf(entity.substr(0, entity.find('-')), {"desc", "proc", "rec", "space"}) &&
            !isOneOf(entity, {"eeg", "raw", "epo", "ave", "clean"})) {
            key.append(entity).append("_");
        }
    }
    return key.starts_with("sub-") && key.find("_task-") != std::string::npos ? key : "";
}

void refuseTwoVersions(const Dataset& files, const RecordingPlan& plan) {
    const int names = findName(namesOf(files.attributes), "file");
    std::map<std::tuple<std::string, std::string, std::string>, std::string> first;
    for (const RecordingPlan::Source& source : plan.sources) {
        const std::string name = names < 0 ? "" : files.attributes[names].values[source.recording];
        const Subject& subject = plan.subjects[source.subjects.front()];
        if (const std::string key = recordingOfBidsName(name); !key.empty()) {
            if (const std::string& other =
                    first.try_emplace({key, personOf(subject), subject.group}, name).first->second;
                other != name) {
                throw Error(fullList(std::vector{other, name}) +
                            " are two versions of one recording, which would count twice. Open only one, or keep one" +
                            flagHint("--where desc=NAME or folder=NAME") + ".");
            }
        }
    }
}

} // namespace

void planSubjects(const Dataset& files, const GroupOfEvent& byEvent, RecordingPlan& plan, Journal& journal) {
    std::map<std::string, std::set<std::string>> groupsOf;
    const auto groupOf = [&](const RecordingPlan::Source& source, const Epoch& epoch) {
        return byEvent ? (epoch.event != nullptr ? byEvent(*epoch.event) : "")
                       : files.curves.subjects()[source.recording].group;
    };
    for (const RecordingPlan::Source& source : plan.sources) {
        for (const Epoch& epoch : source.epochs) {
            groupsOf[files.curves.subjects()[source.recording].name].insert(groupOf(source, epoch));
        }
    }
    for (const Attribute& attribute : files.attributes) {
        plan.attributes.push_back({attribute.name});
    }
    std::map<std::string, int> known;
    std::map<std::string, int> trials;
    for (RecordingPlan::Source& source : plan.sources) {
        const std::string& person = files.curves.subjects()[source.recording].name;
        for (const Epoch& epoch : source.epochs) {
            Subject subject{person, groupOf(source, epoch)};
            if (!plan.averages && !(plan.whole && plan.people == std::ssize(plan.sources))) {
                subject.name += (plan.whole ? " recording " : " epoch ") + std::to_string(++trials[person]);
                subject.person = person;
            } else if (groupsOf[person].size() > 1) {
                subject = {pairedName(person, subject.group), subject.group, person};
                journal.notice("Some people appear in more than one group, so comparisons will be paired. If they are "
                               "different people who share a name, let each file be a person" +
                               flagHint("--subject file") + ".");
            }
            const auto [entry, added] = known.try_emplace(subject.name, static_cast<int>(known.size()));
            limits::require(known.size(), limits::subjects, "subjects");
            source.subjects.push_back(entry->second);
            if (added) {
                plan.subjects.push_back(std::move(subject));
            }
            for (std::size_t a = 0; a < plan.attributes.size(); ++a) {
                const std::string& value = files.attributes[a].values[source.recording];
                if (std::vector<std::string>& values = plan.attributes[a].values; added) {
                    values.push_back(value);
                } else if (values[entry->second] != value) {
                    values[entry->second].clear();
                }
            }
        }
    }
    for (const auto& [person, groups] : byEvent ? groupsOf : decltype(groupsOf)()) {
        journal.ledger.split(journal.ledger.enrol(person, {}), {groups.begin(), groups.end()});
    }
    refuseTwoVersions(files, plan);
    noteMixtures(files, plan, journal);
}

} // namespace flingbn
