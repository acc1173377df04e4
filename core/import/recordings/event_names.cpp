#include "core/import/recordings/event_names.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <set>

namespace flingbn {
namespace {

constexpr std::size_t mostFieldValues = 40;

std::string withoutSpaces(std::string_view text) {
    std::string key = lowerCase(text);
    std::erase(key, ' ');
    return key;
}

std::vector<std::string> binsOf(std::string_view name) {
    const std::size_t bracket = name.find('(');
    if (!name.starts_with('B') || !name.ends_with(')') || name.find_first_not_of("0123456789,", 1) != bracket) {
        return {};
    }
    std::vector<std::string> parts = {std::string(name.substr(bracket + 1, name.size() - bracket - 2))};
    for (const std::string_view bin : words(name.substr(1, bracket - 1), ",")) {
        parts.emplace_back(1, 'B').append(bin);
    }
    return parts;
}

template <typename Visit>
void forEachEvent(std::vector<ListedRecording>& recordings, const Visit& visit) {
    for (ListedRecording& listed : recordings) {
        std::ranges::for_each(listed.recording.events, visit);
    }
}

// Judged over all files, so that one in which a value is absent still has the same names.
void addValues(std::vector<ListedRecording>& recordings) {
    std::map<std::string, std::set<std::string>> valuesOf;
    forEachEvent(recordings, [&](const Event& event) {
        if (const std::string value = fieldOf(event, "value"); !value.empty()) {
            valuesOf[event.name].insert(value);
        }
    });
    forEachEvent(recordings, [&](Event& event) {
        const std::string value = fieldOf(event, "value");
        if (!value.empty() && valuesOf[event.name].size() > 1 && valuesOf[event.name].size() <= mostFieldValues) {
            event.name.append("/").append(value);
        }
    });
}

} // namespace

std::string fieldOf(const Event& event, std::string_view name) {
    const auto found = std::ranges::find_if(
        event.fields, [&](const NamedValue& field) { return sameIgnoringCase(field.name, trimmed(name)); });
    return found == event.fields.end() ? "" : found->value;
}

void nameEvents(std::vector<ListedRecording>& recordings, const std::vector<std::string>& sources,
                InputPreview& preview) {
    std::map<std::string, std::set<std::string>> fields;
    forEachEvent(recordings, [&](const Event& event) {
        std::ranges::for_each(event.fields, [&](const NamedValue& field) { fields[field.name].insert(field.value); });
    });
    for (const auto& [name, values] : fields) {
        preview.eventSources.push_back(name);
        preview.eventFields.insert(preview.eventFields.end(),
                                   values.size() > 1 && values.size() <= mostFieldValues ? 1 : 0, name);
    }
    const std::vector<std::string> fieldNames = preview.eventSources;
    const auto read = std::ranges::find_if(recordings, [](const auto& own) { return !own.recording.channels.empty(); });
    const Recording& first = (read == recordings.end() ? recordings.front() : *read).recording;
    for (const Channel& channel : first.channels) {
        preview.eventSources.insert(preview.eventSources.end(), channel.eeg || first.epochLength > 0 ? 0 : 1,
                                    channel.name);
        preview.hasTriggers = preview.hasTriggers || channel.trigger;
    }
    std::vector<std::string> chosen;
    for (const std::string& source : sources) {
        if (findName(fieldNames, source) >= 0) {
            chosen.push_back(source);
        } else if (findName(namesOf(first.channels), source) < 0) {
            throw Error("No channel, and no column of an events.tsv or trialinfo, is named " + inQuotes(source) + "." +
                        (preview.eventSources.empty()
                             ? ""
                             : " Events could come from " + listText(preview.eventSources, 20) + "."));
        }
    }
    if (chosen.empty()) {
        addValues(recordings);
        return;
    }
    forEachEvent(recordings, [&](Event& event) {
        event.name.clear();
        for (const std::string& source : chosen) {
            const std::string value = fieldOf(event, source);
            event.name.append(event.name.empty() || value.empty() ? "" : "/").append(value);
        }
        event.name = event.name.empty() ? "n/a" : event.name;
    });
}

std::vector<std::string> matchingEvents(const std::vector<std::string>& names, const std::string& wanted) {
    if (std::ranges::find(names, wanted) != names.end()) {
        return {wanted};
    }
    const std::string key = withoutSpaces(wanted);
    std::vector<std::string> matches;
    for (const std::string& name : names) {
        std::vector<std::string_view> parts = split(name, '/');
        const std::vector<std::string> bins = binsOf(name);
        parts.insert(parts.end(), bins.begin(), bins.end());
        parts.insert(parts.end(), {name, std::string_view(name).substr(0, name.find(' '))});
        if (std::ranges::any_of(parts, [&](std::string_view part) { return withoutSpaces(part) == key; })) {
            matches.push_back(name);
        }
    }
    return matches;
}

std::vector<std::string> rejoinedEvents(const std::vector<std::string>& names, const std::vector<std::string>& wanted) {
    std::vector<std::string> joined;
    for (std::size_t first = 0; first < wanted.size(); ++first) {
        std::string longer = joined.emplace_back(wanted[first]);
        for (std::size_t last = first + 1; last < std::min(wanted.size(), first + 32); ++last) {
            if (std::ranges::count(names, longer.append(",").append(wanted[last])) > 0) {
                joined.back() = longer;
                first = last;
            }
        }
    }
    return joined;
}

std::map<std::string, std::string> eventGroups(const std::vector<std::string>& names, const InputSettings& settings) {
    std::map<std::string, std::string> groups;
    const auto place = [&](const std::string& wanted, const std::string& group) {
        for (const std::string& name : matchingEvents(names, wanted)) {
            if (const std::string& earlier = groups.try_emplace(name, group).first->second; earlier != group) {
                throw Error("The event " + inQuotes(name) + " would be in both " + inQuotes(earlier) + " and " +
                            inQuotes(group) + ". Choose events that do not overlap.");
            }
        }
    };
    std::ranges::for_each(settings.pools, [&](const NamedValue& pool) { place(pool.name, pool.value); });
    const std::vector<std::string> wanted = rejoinedEvents(names, settings.events);
    for (const std::string& name : wanted.size() > 1 && settings.pools.empty() ? wanted : std::vector<std::string>()) {
        if (matchingEvents(names, name).size() > 1) {
            place(name, name);
        }
    }
    std::ranges::for_each(names, [&](const std::string& name) { groups.try_emplace(name, name); });
    return groups;
}

} // namespace flingbn
