#include "core/import/recordings/plan.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/visits.h"
#include "core/import/recordings/channels.h"
#include "core/import/recordings/subjects.h"
#include "core/prepare/selection.h"
#include "core/prepare/value_steps.h"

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
        throw Error("Choose either epochs around events" + flagHint("--epoch") + " or pieces of a fixed length" +
                    flagHint("--segment") + ", not both.");
    }
    if (events.empty() && (settings.epoch || !settings.events.empty() || !settings.pools.empty())) {
        throw Error(
            "The recordings have no events to cut epochs around. Cut them into pieces of a fixed length instead" +
            flagHint("--segment") + ", or name a channel that holds events" + flagHint("--events-from") + ".");
    }
    const std::vector<std::string> names = namesOf(events);
    std::vector<std::string> asked = rejoinedEvents(names, settings.events);
    if (asked.empty()) {
        asked = namesOf(settings.pools);
    }
    for (const std::string& wanted : asked) {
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
                               inQuotes(wanted) + ", choose both" + flagHint("--events") + ".");
            }
        }
    }
    if (continuous && !asked.empty() && !settings.epoch && !settings.segment) {
        cutting.window = usualEpoch(events, {cutting.events.begin(), cutting.events.end()});
        journal.notice("No epoch window was given, so the " + significantText(cutting.window->to, 6) +
                       " s after each event were used" + flagHint("--epoch") + ".");
    }
    return cutting;
}

void cutSources(const Recordings& recordings, const Dataset& files, const Cutting& cutting, RecordingPlan& plan,
                Journal& journal) {
    int unusable = 0;
    int marked = 0;
    for (RecordingPlan::Source& source : plan.sources) {
        const ListedRecording& listed = recordings[source.recording];
        CutRecording cut = namingFile(listed.name, [&] { return cutRecording(listed.recording, cutting); });
        unusable += cut.unusable;
        marked += cut.marked;
        source.epochs = std::move(cut.epochs);
        const auto within = [&](const Stretch& gap) { return gap.last > 0 && gap.first < listed.recording.samples; };
        const auto lasts = [](const Stretch& gap) { return gap.size() > 0; };
        if (cutting.length && listed.recording.epochLength == 0 && std::ranges::any_of(listed.recording.gaps, lasts)) {
            journal.notice("Stretches that the files mark as bad were not used.");
        }
        if (plan.whole && std::ranges::any_of(listed.recording.gaps, within)) {
            journal.notice(
                listed.name +
                ": Taken whole, the recording runs on over its gaps and boundaries. Epochs would keep clear of them.");
        }
    }
    std::erase_if(plan.sources, [](const auto& source) { return source.epochs.empty(); });
    if (plan.sources.empty() && marked > 0) {
        throw Error("The only epochs are those that the files mark as bad.");
    }
    if (plan.sources.empty()) {
        throw Error("No epoch of that length fits within the recordings without spanning a gap or an end. Choose "
                    "shorter epochs.");
    }
    const long long usable = plan.epochCount();
    journal.remove({"epoch", "that would span a gap, a bad stretch or an end of the recording", unusable,
                    usable + marked + unusable},
                   Expected::No);
    journal.remove({"epoch", "that the files mark as bad", marked, usable + marked}, Expected::No);
    std::set<std::string> people;
    std::vector<int> emptied = journal.ledger.analysed();
    for (const RecordingPlan::Source& source : plan.sources) {
        const Subject& own = files.curves.subjects()[source.recording];
        people.insert(own.name);
        std::erase(emptied, journal.ledger.enrol(own.name, own.group));
    }
    plan.people = static_cast<int>(people.size());
    journal.removeMembers(emptied, "with no such epoch", Expected::No);
}

void requireAlike(const Recordings& recordings, const RecordingPlan& plan, const InputSettings& settings) {
    const ListedRecording& first = recordings[plan.sources.front().recording];
    for (const RecordingPlan::Source& source : plan.sources) {
        const ListedRecording& other = recordings[source.recording];
        if (!settings.resample && std::abs(other.recording.rate / first.recording.rate - 1) > 1e-6) {
            throw Error(first.name + " is sampled at " + significantText(first.recording.rate, 7) + " Hz and " +
                        other.name + " at " + significantText(other.recording.rate, 7) +
                        " Hz. Resample them to one rate" + flagHint("--resample") + ".");
        }
        if (plan.whole && other.recording.epochLength > 0) {
            throw Error(other.name +
                        " holds epochs, but other recordings are continuous. Give an epoch window for all" +
                        flagHint("--epoch") + ".");
        }
    }
}

void dropBadStretches(const Recordings& recordings, const std::vector<NamedValue>& stretches, RecordingPlan& plan) {
    for (const auto& [file, text] : stretches) {
        const std::optional<Interval> seconds = parseInterval(text);
        if (!seconds || std::ranges::count(recordings, file, &ListedRecording::name) == 0) {
            throw Error("A bad stretch needs a file's name and rising seconds, such as " +
                        inQuotes(recordings.front().name + "=10:12.5") + ", not " +
                        inQuotes(std::string(file).append("=").append(text)) + ".");
        }
        for (RecordingPlan::Source& source : plan.sources) {
            const auto& [name, recording] = recordings[source.recording];
            for (Epoch& epoch : std::span(source.epochs).first(name == file ? source.epochs.size() : 0)) {
                epoch.dropped = epoch.dropped || (epoch.stretch.first + 0.5 < seconds->to * recording.rate &&
                                                  epoch.stretch.last - 0.5 > seconds->from * recording.rate);
            }
        }
    }
}

// Single epochs have their names only now.
void dropNamedEpochs(std::vector<std::string> names, RecordingPlan& plan, Journal& journal) {
    const std::set<std::string> wanted(names.begin(), names.end());
    for (RecordingPlan::Source& source : plan.sources) {
        for (std::size_t e = 0; e < source.epochs.size(); ++e) {
            if (const std::string& name = plan.subjects[source.subjects[e]].name; wanted.contains(name)) {
                source.epochs[e].dropped = true;
                std::erase(names, name);
            }
        }
    }
    noteUnknownExclusions(names, journal);
}

// What COBIDAS MEEG asks to be said of the recordings themselves, as far as the files tell.
void describeAcquisition(const Recordings& recordings, const RecordingPlan& plan, const InputSettings& settings,
                         Journal& journal) {
    const auto statedBy = [&](const auto& valueOf) {
        std::vector<std::string> values;
        for (const RecordingPlan::Source& source : plan.sources) {
            const std::string value = std::invoke(valueOf, recordings[source.recording].recording);
            values.insert(values.end(), value.empty() ? 0 : 1, value);
        }
        return fullList(distinctValues(values));
    };
    const std::string reference = statedBy(&Recording::reference);
    const std::string filters = statedBy(&Recording::filters);
    journal.step("We used " + countText(plan.montage.kept, "channel") + " of " +
                 countText(std::ssize(plan.sources), "recording") + ", sampled at " +
                 statedBy([](const Recording& own) { return significantText(own.rate, 6); }) + " Hz" +
                 (settings.reference.empty() && !settings.laplacian ? ", in the reference of the files." : ".") +
                 (reference.empty() ? "" : " The files give their reference as " + reference + ".") +
                 (filters.empty() ? "" : " The files give their filters as " + filters + "."));
}

std::vector<std::string> usedEvents(const RecordingPlan& plan) {
    std::set<std::string> events;
    for (const RecordingPlan::Source& source : plan.sources) {
        for (const Epoch& epoch : source.epochs) {
            if (epoch.event != nullptr) {
                events.insert(epoch.event->name);
            }
        }
    }
    return {events.begin(), events.end()};
}

GroupOfEvent groupingOf(const InputSettings& settings, const InputPreview& preview) {
    if (preview.group == "event") {
        return [groups = eventGroups(namesOf(preview.events), settings), &settings](const Event& event) {
            return groupName(groups.at(event.name), settings);
        };
    }
    return
        [field = preview.group, &settings](const Event& event) { return groupName(fieldOf(event, field), settings); };
}

void describe(const Recordings& recordings, const Cutting& cutting, const InputSettings& settings, RecordingPlan& plan,
              Journal& journal) {
    const Epoch& first = plan.sources.front().epochs.front();
    const double rate = recordings[plan.sources.front().recording].recording.rate;
    const std::vector<std::string> events = usedEvents(plan);
    std::set<std::string> groups;
    std::ranges::for_each(plan.subjects, [&](const Subject& subject) { groups.insert(subject.group); });
    groups.erase("");
    const std::string epochs = countText(plan.epochCount(), plan.whole ? "uncut recording" : "epoch");
    const std::string of = events.empty() ? "" : " of " + fullList(events);
    plan.description = epochs + (events.size() > 4 ? "" : of) + " from " + peopleText(plan.people) +
                       (plan.averages && settings.sample == SampleUnit::Averages ? ", averaged within each" : "") +
                       "; " + countText(plan.montage.kept, "channel") + ", " +
                       countText(first.stretch.size(), "point") + " at " + significantText(rate, 6) + " Hz" +
                       (groups.empty() ? "" : ", " + countText(std::ssize(groups), "group"));
    describeAcquisition(recordings, plan, settings, journal);
    if (plan.whole) {
        return;
    }
    journal.step("The recordings of " + peopleText(plan.people) + " gave " + epochs + of +
                 (cutting.length ? ", each " + significantText(*cutting.length, 6) + " s long."
                                 : ", from " + significantText(first.start, 4) + " to " +
                                       significantText(first.start + first.stretch.size() / rate, 4) + " s."));
    if (plan.averages && cutting.length && !settings.envelope && settings.sources.empty()) {
        journal.notice("The network of delays uses every piece within each person. The curves shown, and the paper's "
                       "model, have only the pieces' average, in which most of the signal cancels. For that model, "
                       "use each piece as a subject" +
                       flagHint("--sample trials") + ", or an envelope" + flagHint("--envelope") + ".");
    } else if (!plan.averages && plan.people > 1) {
        journal.notice(pooledTrialsNotice);
    }
}

} // namespace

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

RecordingPlan planRecordings(const Recordings& recordings, std::span<const Electrode> electrodes,
                             const InputSettings& settings, InputPreview& preview, Journal& journal) {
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
    dropRuledOutTraits(files, settings, journal);
    preview.attributes = offeredAttributes(files.attributes);
    const auto ofEvents = [&](const std::string& name) {
        return findName(namesOf(files.attributes), name) < 0 && findName(preview.eventFields, name) >= 0;
    };
    const bool byName = settings.group == "event" || (settings.group.empty() && !settings.pools.empty());
    const bool byEvent = byName || ofEvents(settings.group);
    preview.group = byName ? "event" : byEvent ? settings.group : assignGroups(files, settings, journal);
    std::vector<NamedValue> ofFiles;
    std::vector<NamedValue> ofFields;
    std::ranges::for_each(settings.where,
                          [&](const NamedValue& c) { (ofEvents(c.name) ? ofFields : ofFiles).push_back(c); });
    for (std::size_t r = 0; r < recordings.size(); ++r) {
        preview.recordings[r].group = files.curves.subjects()[r].group;
    }

    RecordingPlan plan;
    bool continuous = false;
    Selection selection(files, journal, "file");
    recordTraits(files, settings, journal.ledger);
    const std::vector<std::string> otherNames = selection.exclude(settings);
    selection.keepWhere(ofFiles);
    for (const int recording : selection.kept()) {
        plan.sources.push_back({recording});
        continuous = continuous || recordings[recording].recording.epochLength == 0;
    }
    preview.events = countEvents(recordings, plan);
    planChannels(recordings, electrodes, settings, plan, preview, journal);
    Cutting cutting = chooseCutting(preview.events, continuous, settings, journal);
    cutting.where = ofFields;
    plan.whole = continuous && !cutting.window && !cutting.length;
    cutSources(recordings, files, cutting, plan, journal);
    requireAlike(recordings, plan, settings);
    dropBadStretches(recordings, settings.badStretches, plan);
    const std::vector<std::string> used = usedEvents(plan);
    preview.poolsUnasked = cutting.events.empty() && ofFields.empty() && !byEvent && used.size() > 1;
    if (preview.poolsUnasked) {
        journal.notice("No event was chosen, so the epochs of " + fullList(used) + " are mixed. Choose some" +
                       flagHint("--events") + ", or make a group of each" + flagHint("--group event") + ".");
    }
    const bool averaged = std::ranges::all_of(plan.sources, [&](const RecordingPlan::Source& source) {
        return recordings[source.recording].recording.averaged;
    });
    plan.averages = !plan.whole && (settings.sample == SampleUnit::Guess ? plan.people > 1 || averaged
                                                                         : settings.sample == SampleUnit::Averages);
    preview.sample = plan.averages ? SampleUnit::Averages : SampleUnit::Trials;
    planSubjects(files, byEvent ? groupingOf(settings, preview) : nullptr, plan, journal);
    dropNamedEpochs(otherNames, plan, journal);
    describe(recordings, cutting, settings, plan, journal);
    return plan;
}

} // namespace flingbn
