#pragma once

#include "core/base/grid.h"
#include "core/base/message.h"
#include "core/data/electrodes.h"
#include "core/data/input_settings.h"

#include <functional>

namespace flingbn {

inline constexpr std::string_view microvolts = "µV";

struct Channel {
    std::string name;
    std::string unit; ///< Every voltage is in microvolts.
    bool eeg = true;
    bool bad = false;
    bool trigger = false;   ///< Whether it holds event codes, by its kind or its name.
    bool unitStated = true; ///< If not, microvolts were assumed.
};

struct Event {
    std::string name;
    double sample = 0;              ///< From 0, and possibly between two.
    double duration = 0;            ///< Seconds
    std::vector<NamedValue> fields; ///< The other columns of its row in events.tsv or trialinfo.
};

/// The samples from `first` up to but not including `last`.
struct Stretch {
    long long first = 0;
    long long last = 0;
    long long size() const { return last - first; }
    bool operator==(const Stretch&) const = default;
};

/// One file of signals. Its samples stay in the file until they are asked for.
struct Recording {
    std::vector<Channel> channels;
    double rate = 0;       ///< Hz
    long long samples = 0; ///< Of all epochs together.
    /// Above 0 if the file holds epochs. They lie end to end, and `events` then has one entry for each.
    long long epochLength = 0;
    double epochStart = 0; ///< Seconds from the event, or the time of the first sample if it is continuous.
    bool averaged = false; ///< Whether its epochs are averages already.
    std::vector<Event> events;
    std::vector<Stretch> gaps; ///< What no epoch may span: stretches marked bad, and cuts, which are empty.
    std::vector<Electrode> electrodes;
    std::string part;                   ///< Tells it from the others of a file that holds several people.
    std::string person;                 ///< Empty unless the file says.
    std::vector<NamedValue> attributes; ///< Of the person or the session.
    std::vector<Message> notices;
    std::string reference; ///< In the words of the file, if it says; as the next.
    std::string filters;   ///< Those that the signals had been through before they were saved.

    /// A row for each of the channels asked for. The stretch must lie within the recording.
    std::function<Grid<double>(std::span<const int> channels, Stretch stretch)> read;
};

} // namespace flingbn
