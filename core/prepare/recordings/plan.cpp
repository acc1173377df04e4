#include "core/prepare/recordings/plan.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/data/visits.h"
#include "core/prepare/recordings/channels.h"

#include <cmath>
#include <map>

namespace flingbn {
namespace {

using Recordings = std::vector<ListedRecording>;

// A subject for each file, without curves, so that groups and conditions work as they do for tables.
Dataset describeFiles(const Recordings& recordings) {
    std::vector<Subject> people;
    Dataset files;
    for (const ListedRecording& listed : recordings) {
        for (const NamedValue& known : listed.recording.attributes) {
            auto attribute = std::ranges::find(files.attributes, known.name, &Attribute::name);
            if (attribute == files.attributes.end()) {
                attribute =
                    files.attributes.insert(attribute, {known.name, std::vector<std::string>(recordings.size())});
            }
            attribute->values[people.size()] = known.value;
        }
        people.push_back({listed.recording.person});
    }
    files.curves = CurveSet(people, {});
    return files;
}

std::vector<EventCount> countEvents(const Recordings& recordings, const RecordingPlan& plan) {
    std::map<std::string, EventCount> counts;
    for (const RecordingPlan::Source& source : plan.sources) {
        const Recording& recording = recordings[source.recording].recording;
        const std::vector<Stretch> stretches = unbrokenStretches(recording);
        for (const Event& event : recording.events) {
            EventCount& count = counts.try_emplace(event.name, EventCount{event.name, 0, event.duration}).first->second;
            ++count.count;
            count.shortestDuration = std::min(count.shortestDuration, event.duration);
            const long long sample = std::llround(event.sample);
            if (const auto within = std::ranges::upper_bound(stretches, sample, {}, &Stretch::last);
                within != stretches.end()) {
                count.longestRoom = std::max(count.longestRoom, (within->last - sample) / recording.rate);
            }
        }
    }
    std::vector<EventCount> events;
    events.reserve(counts.size());
    for (auto& [name, count] : counts) {
        events.push_back(std::move(count));
    }
    std::ranges::sort(events, naturalLess, &EventCount::name);
    return events;
}

Cutting chooseCutting(const std::vector<EventCount>& events, bool continuous, const InputSettings& settings,
                      Journal& journal) {
    Cutting cutting{{}, settings.epoch, settings.segment};
    if (continuous && settings.epoch && settings.segment) {
        throw Error("Choose either epochs around events (--epoch) or pieces of a fixed length (--segment), not both.");
    }
    if (events.empty() && (settings.epoch || !settings.events.empty())) {
        throw Error("The recordings have no events to cut epochs around. Cut them into pieces of a fixed length "
                    "instead (--segment).");
    }
    const std::vector<std::string> names = namesOf(events);
    for (const std::string& wanted : settings.events) {
        const std::vector<std::string> matches = matchingEvents(names, wanted);
        if (matches.empty()) {
            throw Error("There is no event named " + inQuotes(wanted) + ". The events are " + listText(names, 20) +
                        ".");
        }
        cutting.events.insert(matches.begin(), matches.end());
    }
    for (const std::string& wanted : settings.events) {
        for (const std::string& name : names) {
            if (!cutting.events.contains(name) && sameIgnoringCase(name, wanted)) {
                journal.notice("The events named " + inQuotes(name) + " were not used. If they are the same as " +
                               inQuotes(wanted) + ", choose both (--events).");
            }
        }
    }
    if (continuous && !settings.events.empty() && !settings.epoch && !settings.segment) {
        cutting.window = usualEpoch(events, {cutting.events.begin(), cutting.events.end()});
        journal.notice("No epoch window was given, so the " + significantText(cutting.window->to, 6) +
                       " s after each event were used (--epoch).");
    }
    return cutting;
}

void cutSources(const Recordings& recordings, const Cutting& cutting, RecordingPlan& plan, Journal& journal) {
    int unusable = 0;
    std::vector<std::string> emptied;
    for (RecordingPlan::Source& source : plan.sources) {
        const ListedRecording& listed = recordings[source.recording];
        CutRecording cut = namingFile(listed.name, [&] { return cutRecording(listed.recording, cutting); });
        unusable += cut.unusable;
        source.epochs = std::move(cut.epochs);
        const auto within = [&](const Stretch& gap) { return gap.last > 0 && gap.first < listed.recording.samples; };
        if (plan.whole && std::ranges::any_of(listed.recording.gaps, within)) {
            journal.notice(
                listed.name +
                ": Taken whole, the recording runs on over its gaps and boundaries. Epochs would keep clear of them.");
        }
    }
    std::set<std::string> people;
    for (const RecordingPlan::Source& source : plan.sources) {
        if (!source.epochs.empty()) {
            people.insert(recordings[source.recording].recording.person);
        }
    }
    for (const RecordingPlan::Source& source : plan.sources) {
        if (const std::string& person = recordings[source.recording].recording.person; !people.contains(person)) {
            emptied.push_back(person);
        }
    }
    std::erase_if(plan.sources, [](const auto& source) { return source.epochs.empty(); });
    if (plan.sources.empty()) {
        throw Error("No epoch of that length fits within the recordings without spanning a gap or an end. Choose "
                    "shorter epochs.");
    }
    plan.people = static_cast<int>(people.size());
    if (unusable > 0) {
        journal.notice("Left out " + countText(unusable, "epoch") +
                       " that would span a gap, a bad stretch or an end of the recording.");
    }
    if (!emptied.empty()) {
        journal.notice("Left out for having no such epoch: " + listText(distinctValues(emptied)) + ".");
    }
}

void requireAlike(const Recordings& recordings, const RecordingPlan& plan, const InputSettings& settings) {
    const ListedRecording& first = recordings[plan.sources.front().recording];
    for (const RecordingPlan::Source& source : plan.sources) {
        const ListedRecording& other = recordings[source.recording];
        if (!settings.resample && std::abs(other.recording.rate / first.recording.rate - 1) > 1e-6) {
            throw Error(first.name + " is sampled at " + significantText(first.recording.rate, 7) + " Hz and " +
                        other.name + " at " + significantText(other.recording.rate, 7) +
                        " Hz. Resample them to one rate (--resample).");
        }
        if (plan.whole && other.recording.epochLength > 0) {
            throw Error(other.name +
                        " holds epochs, but other recordings are continuous. Give an epoch window for all (--epoch).");
        }
    }
}

// Runs are repeats of one thing. Tasks, sessions and acquisitions need not be.
void noteMixtures(const Dataset& files, const RecordingPlan& plan, Journal& journal) {
    for (const Attribute& attribute : files.attributes) {
        if (!plan.averages || !isOneOf(attribute.name, {"task", "session", "acquisition"})) {
            continue;
        }
        std::map<int, std::string> valueOf;
        bool mixed = false;
        for (const RecordingPlan::Source& source : plan.sources) {
            const std::string& value = attribute.values[source.recording];
            for (const int subject : source.subjects) {
                mixed = mixed || valueOf.try_emplace(subject, value).first->second != value;
            }
        }
        if (mixed) {
            journal.notice("Epochs from more than one " + attribute.name + " of a person are averaged together. " +
                           "Keep one (--where " + attribute.name + "=NAME), or compare them (--group " +
                           attribute.name + ").");
        }
    }
}

// Gives each epoch its subject. A subject keeps the attributes on which all of its epochs agree.
void planSubjects(const Dataset& files, bool byEvent, RecordingPlan& plan, Journal& journal) {
    std::map<std::string, std::set<std::string>> groupsOf;
    const auto groupOf = [&](const RecordingPlan::Source& source, const Epoch& epoch) {
        return byEvent ? epoch.event : files.curves.subjects()[source.recording].group;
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
                               "different people who "
                               "share a name, let each file be a person (--subject file).");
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
}

std::string peopleText(int count) {
    return std::to_string(count) + (count == 1 ? " person" : " people");
}

void describe(const Recordings& recordings, const Cutting& cutting, RecordingPlan& plan, Journal& journal) {
    const Epoch& first = plan.sources.front().epochs.front();
    const double rate = recordings[plan.sources.front().recording].recording.rate;
    std::set<std::string> events;
    std::set<std::string> groups;
    for (const RecordingPlan::Source& source : plan.sources) {
        std::ranges::for_each(source.epochs, [&](const Epoch& epoch) { events.insert(epoch.event); });
    }
    std::ranges::for_each(plan.subjects, [&](const Subject& subject) { groups.insert(subject.group); });
    events.erase("");
    groups.erase("");
    const std::string epochs = countText(plan.epochCount(), plan.whole ? "uncut recording" : "epoch");
    const std::string of = events.empty() ? "" : " of " + listText(std::vector(events.begin(), events.end()), 4);
    plan.description = epochs + (events.size() > 4 ? "" : of) + " from " + peopleText(plan.people) +
                       (plan.averages ? ", averaged into " + countText(std::ssize(plan.subjects), "subject")
                        : plan.whole  ? ""
                                      : ", each a subject") +
                       "; " + countText(plan.kept, "channel") + ", " + countText(first.stretch.size(), "point") +
                       " at " + significantText(rate, 6) + " Hz" +
                       (groups.empty() ? "" : ", " + countText(std::ssize(groups), "group"));
    if (plan.whole) {
        return;
    }
    journal.step("The recordings of " + peopleText(plan.people) + " gave " + epochs + of +
                 (cutting.length ? ", each " + significantText(*cutting.length, 6) + " s long."
                                 : ", from " + significantText(first.start, 4) + " to " +
                                       significantText(first.start + first.stretch.size() / rate, 4) + " s."));
    if (plan.averages && cutting.length) {
        journal.notice("Pieces of a continuous recording are not aligned to anything, so averaging them cancels most "
                       "of the signal. Consider using each as a subject (--sample trials).");
    } else if (!plan.averages && plan.people > 1) {
        journal.notice(pooledTrialsNotice);
    }
}

} // namespace

long long RecordingPlan::epochCount() const {
    long long count = 0;
    for (const Source& source : sources) {
        count += std::ssize(source.epochs);
    }
    return count;
}

Interval usualEpoch(const std::vector<EventCount>& events, const std::vector<std::string>& chosen) {
    double shortest = HUGE_VAL;
    double room = 0;
    for (const EventCount& event : events) {
        if (std::ranges::find(chosen, event.name) != chosen.end()) {
            shortest = std::min(shortest, event.shortestDuration);
            room = std::max(room, event.longestRoom);
        }
    }
    const double length = std::min(shortest >= 0.2 && shortest <= 60 ? shortest : 1, std::max(room, 0.01));
    return {0, std::floor(length * 100 + 1e-3) / 100};
}

RecordingPlan planRecordings(const Recordings& recordings, const InputSettings& settings, InputPreview& preview,
                             Journal& journal) {
    preview.evenlySampled = true;
    for (const auto& [name, recording] : recordings) {
        const long long epochs = recording.epochLength > 0 ? recording.samples / recording.epochLength : 0;
        preview.recordings.push_back(
            {name,
             recording.person,
             {},
             recording.rate,
             epochs > 0 ? recording.epochLength : recording.samples,
             static_cast<int>(epochs),
             {recording.epochStart, recording.epochStart + recording.epochLength / recording.rate}});
    }
    Dataset files = describeFiles(recordings);
    preview.attributes = offeredAttributes(files.attributes);
    const bool byEvent = settings.group == "event";
    preview.group = byEvent ? "event" : assignGroups(files, settings, journal);
    for (std::size_t r = 0; r < recordings.size(); ++r) {
        preview.recordings[r].group = files.curves.subjects()[r].group;
    }

    RecordingPlan plan;
    bool continuous = false;
    for (const int recording : subjectsWhere(files, settings.where)) {
        plan.sources.push_back({recording});
        continuous = continuous || recordings[recording].recording.epochLength == 0;
    }
    preview.events = countEvents(recordings, plan);
    planChannels(recordings, settings, plan, preview, journal);
    const Cutting cutting = chooseCutting(preview.events, continuous, settings, journal);
    plan.whole = continuous && !cutting.window && !cutting.length;
    cutSources(recordings, cutting, plan, journal);
    requireAlike(recordings, plan, settings);
    plan.averages = !plan.whole &&
                    (settings.sample == SampleUnit::Guess ? plan.people > 1 : settings.sample == SampleUnit::Averages);
    preview.sample = plan.averages ? SampleUnit::Averages : SampleUnit::Trials;
    planSubjects(files, byEvent, plan, journal);
    noteMixtures(files, plan, journal);
    describe(recordings, cutting, plan, journal);
    return plan;
}

} // namespace flingbn
