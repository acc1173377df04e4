#include "core/io/recordings/fieldtrip.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// A matrix of channels by times within an array.
struct Trial {
    MatValue values;
    std::size_t offset = 0;
    std::size_t stride = 1;
    Stretch stretch;
    double start = 0;
    long long origin = 0; ///< Where its first sample lies in the recording, even if `stretch` leaves that out.
};

std::vector<Trial> trialsOf(const MatValue& data, std::size_t channels, const Task& task) {
    const MatValue trial = data.field("trial");
    const MatValue time = data.field("time");
    const MatValue block = trial.isCell() || trial.size() > 0 ? trial : data.field("avg");
    const std::size_t count =
        trial.isCell() ? trial.size() : block.size() / std::max<std::size_t>(1, channels * time.size());
    limits::require(count, limits::events, "epochs");
    std::vector<Trial> trials;
    for (std::size_t t = 0; t < count; ++t) {
        task.check();
        const MatValue times = trial.isCell() ? time.cell(t) : time;
        const long long first = trials.empty() ? 0 : trials.back().stretch.last;
        trials.push_back({trial.isCell() ? trial.cell(t) : block,
                          trial.isCell() ? 0 : t,
                          trial.isCell() ? 1 : count,
                          {first, first + static_cast<long long>(times.size())},
                          times.number(),
                          first});
        if (times.size() == 0 || trials.back().values.size() != channels * times.size() * trials.back().stride) {
            throw Error("Trial " + std::to_string(t + 1) + " does not have a value for each label and time.");
        }
    }
    if (trials.empty()) {
        throw Error("The FieldTrip structure holds no trials.");
    }
    return trials;
}

// Trials around events become epochs of one length: the times that they share, or else, where an epoch is asked for,
// all times, with those that a trial lacks marked as gaps. Returns false for pieces of a recording, which share none.
bool alignTrials(std::vector<Trial>& trials, const InputSettings& settings, Recording& recording) {
    const auto firstOf = [&](const Trial& trial) {
        return std::round((trial.start - trials.front().start) * recording.rate);
    };
    Interval shared = {-HUGE_VAL, HUGE_VAL};
    Interval all = {HUGE_VAL, -HUGE_VAL};
    for (const Trial& trial : trials) {
        const double first = std::isfinite(firstOf(trial)) ? firstOf(trial) : HUGE_VAL;
        shared = {std::max(shared.from, first), std::min(shared.to, first + trial.stretch.size())};
        all = {std::min(all.from, first), std::max(all.to, first + trial.stretch.size())};
    }
    if (shared != all && (settings.segment || !(shared.to - shared.from >= 2))) {
        return false;
    }
    const Interval kept = settings.epoch ? all : shared;
    limits::require(kept.to - kept.from, limits::points, "points in an epoch");
    recording.epochLength = std::llround(kept.to - kept.from);
    recording.epochStart = trials.front().start + kept.from / recording.rate;
    recording.samples = 0;
    for (Trial& trial : trials) {
        const Stretch epoch = {recording.samples, recording.samples + recording.epochLength};
        trial.origin = epoch.first + std::llround(firstOf(trial) - kept.from);
        trial.stretch = {std::max(epoch.first, trial.origin),
                         std::min(epoch.last, trial.origin + trial.stretch.size())};
        for (const Stretch gap : {Stretch{epoch.first, trial.stretch.first}, Stretch{trial.stretch.last, epoch.last}}) {
            recording.gaps.insert(recording.gaps.end(), gap.size() > 0 ? 1 : 0, gap);
        }
        recording.samples = epoch.last;
    }
    if (shared != all) {
        recording.notices.push_back(
            settings.epoch
                ? Message("Its trials differ in length. Any that do not cover the epoch are left out as marked bad.")
                : "Its trials differ in length, and were cut to the times that all have, from " +
                      significantText(recording.epochStart, 4) + " to " +
                      significantText(recording.epochStart + recording.epochLength / recording.rate, 4) +
                      " s. A longer epoch can be chosen, which leaves the shorter trials out" + flagHint("--epoch") +
                      ".");
    }
    return true;
}

void readElectrodes(const MatValue& sensors, Recording& recording) {
    const std::vector<std::string> names = sensors.field("label").texts();
    const MatValue places = sensors.field(sensors.field("chanpos").size() > 0 ? "chanpos" : "pnt");
    const bool noseFirst = isOneOf(lowerCase(sensors.field("coordsys").text()), {"ctf", "4d", "bti", "als", "eeglab"});
    for (std::size_t e = 0; places.size() == 3 * names.size() && e < names.size(); ++e) {
        const double x = places.number(e);
        const double y = places.number(names.size() + e);
        recording.electrodes.push_back(
            {names[e], noseFirst ? -y : x, noseFirst ? x : y, places.number(2 * names.size() + e)});
    }
    if (!recording.electrodes.empty() && sensors.field("coordsys").size() == 0) {
        recording.notices.emplace_back(
            "It does not say how its electrodes' axes lie. Unless their names show otherwise, x "
            "was taken to point to the right ear and y to the nose.");
    }
}

// The header lists the channels as they were recorded, with their units.
std::vector<double> addLabelledChannels(const MatValue& data, Recording& recording) {
    const MatValue header = data.field("hdr");
    const std::vector<std::string> recorded = header.field("label").texts();
    const std::vector<std::string> units = header.field("chanunit").texts();
    std::vector<double> factors;
    for (const std::string& name : data.field("label").texts()) {
        const int index = units.size() == recorded.size() ? findName(recorded, name) : -1;
        factors.push_back(addChannel(recording, name, index < 0 || units[index] == "unknown" ? "" : units[index]));
    }
    return factors;
}

/// A text for each trial, from numbers, texts or a categorical array. Empty for anything else.
std::vector<std::string> columnTexts(const MatValue& column, std::size_t trials) {
    const MatValue codes = column.isStruct() ? column.field("codes") : column;
    const std::vector<std::string> categories = column.field("categoryNames").texts();
    std::vector<std::string> texts = column.texts();
    for (std::size_t t = 0; codes.isNumbers() && t < trials; ++t) {
        const double code = codes.number(t);
        if (column.isStruct()) {
            texts.push_back(code >= 1 && code <= categories.size() ? categories[static_cast<std::size_t>(code) - 1]
                                                                   : "");
        } else {
            texts.push_back(std::isnan(code) ? "" : significantText(code, 12));
        }
    }
    return texts.size() == trials ? texts : std::vector<std::string>();
}

/// An event for each trial, named by the first column of trialinfo. The columns of a table are its fields.
std::vector<Event> trialEvents(const MatValue& data, std::size_t trials, Recording& recording) {
    const MatValue info = data.field("trialinfo");
    const std::vector<std::string> names =
        info.isStruct() ? info.field("varnames").texts() : std::vector<std::string>(1);
    limits::require(1.0 * names.size() * trials, limits::curves, "cells in trialinfo");
    std::vector<Event> events(trials, {"trial"});
    std::vector<std::string> unread;
    bool named = false;
    for (std::size_t c = 0; c < names.size(); ++c) {
        const std::vector<std::string> texts = columnTexts(info.isStruct() ? info.field("data").cell(c) : info, trials);
        unread.insert(unread.end(), texts.empty() ? 1 : 0, names[c]);
        for (std::size_t t = 0; t < texts.size(); ++t) {
            events[t].name = named || texts[t].empty() ? events[t].name : texts[t];
            events[t].fields.insert(events[t].fields.end(), info.isStruct() ? 1 : 0, {names[c], texts[t]});
        }
        named = named || !texts.empty();
    }
    if (!named && std::ranges::count(data.fieldNames(), "trialinfo") > 0) {
        recording.notices.emplace_back("Its trialinfo could not be read, so the trials have no conditions. If it is a "
                                       "table, save the file in MATLAB with -v7.3.");
    } else if (named && !unread.empty()) {
        recording.notices.push_back(
            "Columns of trialinfo that hold neither numbers nor texts were left out: " + listText(unread) + ".");
    }
    return events;
}

} // namespace

bool isFieldTrip(const MatValue& data) {
    return data.field("label").isCell() && data.field("time").size() > 0 && data.field("freq").size() == 0 &&
           (data.field("trial").size() > 0 || data.field("avg").size() > 0);
}

Recording readFieldTrip(const MatValue& data, const InputSettings& settings, const Task& task) {
    Recording recording;
    std::vector<double> factors = addLabelledChannels(data, recording);
    const std::size_t channels = recording.channels.size();
    std::vector<Trial> trials = trialsOf(data, channels, task);
    const Trial& first = trials.front();
    const MatValue times = data.field("time").isCell() ? data.field("time").cell(0) : data.field("time");
    const double stated = data.field("fsample").number();
    recording.rate = stated > 0 ? stated : (times.size() - 1.0) / (times.number(times.size() - 1) - times.number());
    recording.samples = trials.back().stretch.last;
    recording.averaged = data.field("trial").size() == 0;

    const bool continuous = trials.size() == 1 && first.start >= 0 && !recording.averaged;
    const bool alike = !continuous && alignTrials(trials, settings, recording);
    const std::vector<Event> events = trialEvents(data, trials.size(), recording);
    for (std::size_t t = 0; !continuous && t < trials.size(); ++t) {
        if (alike) {
            recording.events.push_back(events[t]);
            continue;
        }
        addMarker(recording, "boundary", trials[t].stretch.first, 0);
        const std::size_t before = recording.events.size();
        addMarker(recording, events[t].name, trials[t].stretch.first - std::min(0.0, trials[t].start) * recording.rate,
                  0);
        if (recording.events.size() > before) {
            recording.events.back().fields = events[t].fields;
        }
    }
    readElectrodes(data.field("elec"), recording);

    recording.read = [trials = std::move(trials), channels](std::span<const int> wanted, Stretch stretch) {
        Grid<double> values(static_cast<int>(wanted.size()), static_cast<int>(stretch.size()));
        auto trial = std::ranges::upper_bound(trials, stretch.first, {}, [](const Trial& t) { return t.stretch.last; });
        for (long long i = stretch.first; i < stretch.last; ++i) {
            trial += trial != trials.end() && i == trial->stretch.last ? 1 : 0;
            const bool held = trial != trials.end() && i >= trial->stretch.first;
            for (int row = 0; row < values.rows(); ++row) {
                values.row(row)[i - stretch.first] =
                    held ? trial->values.number(trial->offset +
                                                trial->stride * ((i - trial->origin) * channels + wanted[row]))
                         : 0;
            }
        }
        return values;
    };
    scaleChannels(recording, std::move(factors));
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
