#include "core/prepare/recordings/channels.h"

#include "core/data/limits.h"
#include "core/data/text.h"
#include "core/prepare/variable_choice.h"

#include <map>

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

} // namespace

void planChannels(const std::vector<ListedRecording>& recordings, const InputSettings& settings, RecordingPlan& plan,
                  InputPreview& preview, Journal& journal) {
    ChannelList list;
    std::vector<std::vector<int>> places(plan.sources.size());
    std::ranges::transform(plan.sources, places.begin(), [&](const auto& source) {
        return list.add(recordings[source.recording].recording.channels);
    });
    const bool anyEeg = std::ranges::any_of(list.channels, &Channel::eeg);
    for (std::size_t c = 0; c < list.channels.size(); ++c) {
        const Channel& channel = list.channels[c];
        const char* const remark = anyEeg && !channel.eeg         ? "not EEG"
                                   : list.uses[c] < places.size() ? "missing from some recordings"
                                   : channel.bad                  ? "marked bad"
                                                                  : "";
        preview.variables.push_back({channel.name, false, remark});
    }
    for (const int chosen : chooseVariables(preview.variables, settings, "channel", journal)) {
        const Channel& channel = list.channels[chosen];
        plan.channels.push_back({channel.name, channel.unit});
        plan.kept += preview.variables[chosen].chosen ? 1 : 0;
        for (std::size_t s = 0; s < places.size(); ++s) {
            const auto own = std::ranges::find(places[s], chosen);
            if (own == places[s].end()) {
                throw Error(recordings[plan.sources[s].recording].name + " has no channel " + inQuotes(channel.name) +
                            ". Leave out the channel or the file.");
            }
            plan.sources[s].channels.push_back(static_cast<int>(own - places[s].begin()));
        }
    }
}

} // namespace flingbn
