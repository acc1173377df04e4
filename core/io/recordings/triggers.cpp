#include "core/io/recordings/triggers.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/io/recordings/signals.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace flingbn {
namespace {

constexpr long long usualMask = 0xFFFF;

template <typename Take>
void scan(const Recording& recording, int channel, const Task& task, const Take& take) {
    constexpr long long chunk = 1 << 14;
    for (long long first = 0; first < recording.samples; first += chunk) {
        task.check();
        const Grid<double> values = recording.read({&channel, 1}, {first, std::min(first + chunk, recording.samples)});
        for (int i = 0; i < values.columns(); ++i) {
            take(first + i, std::abs(values(0, i)) < 1e15 ? values(0, i) : 0);
        }
    }
}

/// A channel's codes, each with the sample where it starts.
struct Codes {
    std::vector<std::pair<long long, long long>> changes;
    std::map<long long, long long> samplesAt;
    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;

    Codes(const Recording& recording, int channel, long long mask, const Task& task) {
        long long* count = nullptr;
        scan(recording, channel, task, [&](long long sample, double value) {
            lowest = std::min(lowest, value);
            highest = std::max(highest, value);
            if (const long long code = std::llround(value) & mask;
                changes.empty() || (code != changes.back().second && std::ssize(changes) <= limits::events)) {
                changes.emplace_back(sample, code);
                count = &samplesAt[code];
            }
            ++*count;
        });
    }

    bool analogue(long long samples) const {
        return std::ssize(changes) > limits::events || (samplesAt.size() > 32 && 5 * std::ssize(changes) > samples);
    }

    std::optional<long long> restingLevel(long long samples) const {
        if (samplesAt.contains(0) && 20 * samplesAt.at(0) >= samples) {
            return 0;
        }
        const auto commonest = std::ranges::max_element(samplesAt, {}, [](const auto& level) { return level.second; });
        return 2 * commonest->second > samples ? std::optional(commonest->first) : std::nullopt;
    }
};

// As from a photodiode. It must fall back below a third of its range before it can rise again.
std::vector<Event> risesOf(const Recording& recording, int channel, const Codes& codes, const Task& task) {
    std::vector<Event> events;
    bool high = true;
    scan(recording, channel, task, [&](long long sample, double value) {
        const double share = (value - codes.lowest) / (codes.highest - codes.lowest);
        if (!high && share > 0.5) {
            limits::require(events.size(), limits::events, "events");
            events.push_back({recording.channels[channel].name, 1.0 * sample});
        }
        high = share > (high ? 1.0 / 3 : 0.5);
    });
    return events;
}

std::vector<Event> eventsOf(Recording& recording, int channel, long long mask, bool named, const Task& task) {
    const std::string name = inQuotes(recording.channels[channel].name);
    const Codes codes(recording, channel, mask, task);
    if (codes.analogue(recording.samples)) {
        addNotice(recording, name + " is an analogue signal, not a channel of codes. " +
                                 (named ? "Each rise through the middle of its range is an event."
                                        : "It gave no events, but its rises can" + flagHint("--events-from") + "."));
        return named ? risesOf(recording, channel, codes, task) : std::vector<Event>();
    }
    const std::optional<long long> rest = codes.restingLevel(recording.samples);
    std::vector<Event> events;
    for (std::size_t i = 1; i < codes.changes.size(); ++i) {
        const auto [sample, code] = codes.changes[i];
        if (code != 0 && (!rest || ((code ^ *rest) & ~(codes.changes[i - 1].second ^ *rest)) != 0)) {
            events.push_back({std::to_string(code), 1.0 * sample});
        }
    }
    if (rest.value_or(0) != 0 && !events.empty()) {
        addNotice(recording, name + " rests at " + std::to_string(*rest) +
                                 ", so a return to that is no event. A mask can hide idle bits" +
                                 flagHint("--trigger-mask") + ".");
    }
    return events;
}

// A channel that merely bears a likely name gives way to the file's own events.
std::vector<int> usualChannels(const Recording& recording) {
    std::vector<int> channels;
    for (int c = 0; c < std::ssize(recording.channels); ++c) {
        const std::string key = nameKey(recording.channels[c].name);
        if (!recording.channels[c].trigger) {
            continue;
        }
        if (isOneOf(key, {"sti101", "sti014"})) { // the sum of the others
            return {c};
        }
        if (recording.events.empty() || !(key.starts_with("mark") || key.starts_with("event"))) {
            channels.push_back(c);
        }
    }
    return channels;
}

} // namespace

void addTriggerEvents(Recording& recording, const InputSettings& settings, const Task& task) {
    if (recording.epochLength > 0) {
        return;
    }
    std::vector<int> channels;
    for (const std::string& name : settings.eventsFrom) {
        if (const int channel = findName(namesOf(recording.channels), name); channel >= 0) {
            channels.push_back(channel);
            recording.events.clear();
        }
    }
    const bool named = !channels.empty();
    std::vector<std::pair<std::string, std::vector<Event>>> found;
    for (const int channel : named ? channels : usualChannels(recording)) {
        if (auto events = eventsOf(recording, channel, settings.triggerMask.value_or(usualMask), named, task);
            !events.empty()) {
            found.emplace_back(recording.channels[channel].name, std::move(events));
        }
    }
    for (const auto& [channel, events] : found) {
        // Names must agree between files, whichever lines happen to be active in each.
        const bool line = nameKey(channel).starts_with("din") || nameKey(channel).starts_with("sti00");
        const bool several =
            line ? std::ranges::count(recording.channels, true, &Channel::trigger) > 1 : found.size() > 1;
        for (const Event& event : events) {
            addMarker(recording,
                      !several || event.name == channel ? event.name
                      : line                            ? channel
                                                        : channel + "/" + event.name,
                      event.sample, 0);
        }
    }
    std::ranges::stable_sort(recording.events, {}, &Event::sample);
}

// The bit is set for a while whenever saving starts, so it means that only if the first sample has it.
void addBiosemiPauses(Recording& recording, int status, const Task& task) {
    long long resumeBit = 1 << 16;
    long long previous = -1;
    scan(recording, status, task, [&](long long sample, double value) {
        const long long bits = std::llround(value);
        resumeBit &= sample == 0 ? bits : -1;
        if ((bits & ~std::exchange(previous, bits) & resumeBit) != 0) {
            addMarker(recording, "boundary", sample, 0);
        }
    });
}

} // namespace flingbn
