#include "core/import/recordings/channels.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/data/input_settings.h"
#include "core/prepare/placement.h"
#include "core/prepare/variable_choice.h"

#include <map>
#include <numeric>

namespace flingbn {
namespace {

/// Every channel of any recording, matched by name or else by electrode.
struct ChannelList {
    std::vector<Channel> channels;
    std::vector<std::size_t> uses;
    std::map<std::string, int> byName;
    std::map<std::string, int> byElectrode;

    /// Returns the place of each of the recording's channels in the list.
    std::vector<int> add(const std::vector<Channel>& own) {
        const std::vector<std::string> keys = electrodeKeys(namesOf(own));
        std::vector<int> places(own.size(), -1);
        std::set<int> taken;
        for (const bool exact : {true, false}) {
            for (std::size_t c = 0; c < own.size(); ++c) {
                const auto& known = exact ? byName : byElectrode;
                const auto found = known.find(exact ? own[c].name : keys[c]);
                if (places[c] < 0 && found != known.end() && taken.insert(found->second).second) {
                    places[c] = found->second;
                }
            }
        }
        for (std::size_t c = 0; c < own.size(); ++c) {
            if (places[c] < 0) {
                limits::require(channels.size(), limits::variables, "channels");
                places[c] = static_cast<int>(channels.size());
                byName.emplace(own[c].name, places[c]);
                byElectrode.emplace(keys[c], places[c]);
                channels.push_back(own[c]);
                uses.push_back(0);
            }
            ++uses[places[c]];
            channels[places[c]].bad |= own[c].bad;
        }
        return places;
    }
};

// For each file or person, the places in the list of the channels that the user marked.
std::map<std::string, std::set<int>> markedByUser(const std::vector<ListedRecording>& recordings,
                                                  const RecordingPlan& plan, const ChannelList& list,
                                                  const InputSettings& settings) {
    std::map<std::string, std::set<int>> marked;
    for (const NamedValue& mark : settings.badChannels) {
        const std::string& name = mark.name;
        const auto meant = [&](const ListedRecording& listed) {
            return isOneOf(name, {listed.name, listed.recording.person});
        };
        if (std::ranges::none_of(recordings, meant)) {
            throw Error("No file or person is named " + inQuotes(name) + ". The first file is " +
                        inQuotes(recordings.front().name) + ", of " + inQuotes(recordings.front().recording.person) +
                        ".");
        }
        if (std::ranges::none_of(plan.sources,
                                 [&](const auto& source) { return meant(recordings[source.recording]); })) {
            continue;
        }
        marked[name].insert(requireVariable(namesOf(list.channels), mark.value, "channel"));
    }
    return marked;
}

// Whether names are electrodes shows in the company that they keep, so only EEG channels are placed. Returns whether
// each is on the scalp, whatever its state.
std::vector<bool> offerChannels(const ChannelList& list, std::size_t sources, std::span<const Electrode> electrodes,
                                const InputSettings& settings, InputPreview& preview, Journal& journal) {
    const bool anyEeg = std::ranges::any_of(list.channels, &Channel::eeg);
    const std::vector<std::string> all = namesOf(list.channels);
    std::vector<std::string> names;
    for (const Channel& channel : list.channels) {
        names.insert(names.end(), channel.eeg || !anyEeg ? 1 : 0, channel.name);
    }
    const std::vector<std::optional<Position>> positions = placeElectrodes(names, electrodes, journal);
    requireSomePlaced(names, electrodes, settings.positions);
    const bool mostPlaced = 2 * std::ranges::count(positions, std::optional<Position>()) < std::ssize(positions);
    std::set<int> rebuilt;
    for (const std::string& name : settings.interpolate) {
        rebuilt.insert(isOneOf(name, {"bad", "auto"}) ? -1 : requireVariable(all, name, "channel"));
    }
    std::vector<bool> onScalp;
    for (int c = 0, placed = 0; c < std::ssize(all); ++c) {
        const Channel& channel = list.channels[c];
        const std::optional<Position> position = channel.eeg || !anyEeg ? positions[placed++] : std::nullopt;
        const bool repaired = position && (rebuilt.contains(c) || repairsBadChannels(settings));
        // A channel that most files lack would be mostly made up.
        const bool lacking =
            list.uses[c] < sources && !(repaired && (rebuilt.contains(c) || 2 * list.uses[c] >= sources));
        onScalp.push_back((channel.eeg || !anyEeg) && (position || !mostPlaced));
        const char* const remark = anyEeg && !channel.eeg     ? "not EEG"
                                   : lacking                  ? "missing from some recordings"
                                   : channel.bad && !repaired ? "marked bad"
                                   : mostPlaced && !position  ? "having no place on the scalp"
                                                              : "";
        preview.variables.push_back({channel.name, false, remark, position});
    }
    return onScalp;
}

// A channel that the user has marked is not used, even if it is also listed.
InputSettings withoutMarked(InputSettings settings, const std::set<int>& marked, const InputPreview& preview,
                            Journal& journal) {
    const std::vector<std::string> names = namesOf(preview.variables);
    const std::size_t dropped = std::erase_if(settings.variables, [&](const std::string& name) {
        const int index = requireVariable(names, name, "channel");
        const bool bad = marked.contains(index) && !preview.variables[index].remark.empty();
        if (bad) {
            journal.notice("Left out as marked bad: " + name + ".");
        }
        return bad;
    });
    if (dropped > 0 && settings.variables.empty()) {
        throw Error("Every chosen channel is marked as bad.");
    }
    return settings;
}

// So that no one is cleaned by the shape of another's head.
void placeOwnElectrodes(const Recording& recording, std::span<const Electrode> shown, const Montage& montage,
                        RecordingPlan::Source& source) {
    const auto same = [](const Electrode& a, const Electrode& b) {
        return std::tie(a.name, a.x, a.y, a.z) == std::tie(b.name, b.x, b.y, b.z);
    };
    if (std::ranges::equal(recording.electrodes, shown, same)) {
        return;
    }
    std::vector<std::string> names;
    for (const Channel& channel : recording.channels) {
        names.insert(names.end(), channel.eeg ? 1 : 0, channel.name);
    }
    Journal unused;
    const std::vector<std::optional<Position>> places = placeElectrodes(names, recording.electrodes, unused);
    for (std::size_t row = 0; row < montage.channels.size(); ++row) {
        const int own = source.channels[row] < 0 ? -1 : findName(names, recording.channels[source.channels[row]].name);
        const std::optional<Position>& common = montage.channels[row].position;
        source.positions.push_back(common && own >= 0 && places[own] ? places[own] : common);
    }
}

} // namespace

void planChannels(const std::vector<ListedRecording>& recordings, std::span<const Electrode> electrodes,
                  const InputSettings& settings, RecordingPlan& plan, InputPreview& preview, Journal& journal) {
    ChannelList list;
    std::vector<std::vector<int>> places(plan.sources.size());
    std::ranges::transform(plan.sources, places.begin(), [&](const auto& source) {
        return list.add(recordings[source.recording].recording.channels);
    });
    std::map<std::string, std::set<int>> markedOf = markedByUser(recordings, plan, list, settings);
    std::set<int> marked;
    std::ranges::for_each(markedOf, [&](const auto& own) { marked.insert(own.second.begin(), own.second.end()); });
    std::ranges::for_each(marked, [&](int c) { list.channels[c].bad = true; });
    const std::vector<bool> onScalp = offerChannels(list, places.size(), electrodes, settings, preview, journal);

    std::vector<int> rows =
        chooseVariables(preview.variables, withoutMarked(settings, marked, preview, journal), "channel", journal);
    for (int c = 0; c < std::ssize(list.channels); ++c) {
        if ((onScalp[c] || namesEyeChannel(list.channels[c].name)) && std::ranges::count(rows, c) == 0) {
            rows.push_back(c);
        }
    }
    Montage& montage = plan.montage;
    for (const int c : rows) {
        const OfferedVariable& offered = preview.variables[c];
        const auto row = static_cast<int>(montage.channels.size());
        const bool scalp = offered.position || list.channels[c].unit == microvolts;
        montage.channels.push_back({.name = offered.name,
                                    .unit = list.channels[c].unit,
                                    .position = offered.position,
                                    .kind = scalp ? VariableKind::Scalp : VariableKind::Measurement});
        montage.kept += offered.chosen ? 1 : 0;
        montage.scalp.insert(montage.scalp.end(), offered.remark.empty() ? 1 : 0, row);
        preview.unplaced.insert(preview.unplaced.end(), offered.chosen && !offered.position ? 1 : 0, offered.name);
        for (std::size_t s = 0; s < places.size(); ++s) {
            RecordingPlan::Source& source = plan.sources[s];
            const auto& [name, recording] = recordings[source.recording];
            const auto own = static_cast<int>(std::ranges::find(places[s], c) - places[s].begin());
            const bool absent = own == std::ssize(places[s]);
            const bool repairs = offered.position && (repairsBadChannels(settings) || offered.remark.empty());
            if (absent && offered.chosen && !repairs) {
                throw Error(name + " has no channel " + inQuotes(offered.name) + ". Leave out the channel or the file" +
                            (offered.position ? ", or repair it" + flagHint("--interpolate bad") : Message()) + ".");
            }
            source.channels.push_back(absent ? -1 : own);
            if (absent || recording.channels[own].bad || markedOf[recording.person].contains(c) ||
                markedOf[name].contains(c)) {
                source.bad.push_back(row);
            } else if (onScalp[c]) {
                source.sound.push_back(row);
            }
        }
    }
    // In the files' order, so that the choice of channels cannot change how they are cleaned.
    std::ranges::sort(montage.scalp, {}, [&](int row) { return rows[row]; });
    for (RecordingPlan::Source& source : plan.sources) {
        std::ranges::sort(source.sound, {}, [&](int row) { return source.channels[row]; });
        if (settings.positions.empty()) {
            placeOwnElectrodes(recordings[source.recording].recording, electrodes, montage, source);
        }
    }
    if (montage.scalp.empty()) {
        montage.scalp.resize(montage.kept);
        std::iota(montage.scalp.begin(), montage.scalp.end(), 0);
    }
}

} // namespace flingbn
