#include "core/io/recordings/xdf.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/recordings/stamps.h"
#include "core/io/recordings/xdf_streams.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// An unbroken run of samples, with the straight line that best fits their jittery stamps.
struct StampedRun {
    Stretch stretch;
    double start = 0;
    double step = 0;
};

std::vector<StampedRun> stampedRuns(const XdfStream& stream) {
    const std::vector<double>& stamps = stream.stamps;
    std::vector<StampedRun> runs;
    std::vector<long long> ends = stampGaps(stamps);
    ends.push_back(std::ssize(stamps));
    for (const long long last : ends) {
        const long long first = runs.empty() ? 0 : runs.back().stretch.last;
        const double count = last - first;
        double mean = 0;
        double moment = 0;
        for (long long i = first; i < last; ++i) {
            mean += (stamps[i] - stamps[first]) / count;
            moment += (stamps[i] - stamps[first]) * (i - first - (count - 1) / 2);
        }
        const double step = moment > 0 ? 12 * moment / (count * (count * count - 1)) : 1 / stream.rate;
        runs.push_back({{first, last}, stamps[first] + mean - step * (count - 1) / 2, step});
    }
    return runs;
}

double sampleAtStamp(const std::vector<StampedRun>& runs, double stamp) {
    for (const StampedRun& run : runs) {
        if (const double within = (stamp - run.start) / run.step; within > -0.5 && within < run.stretch.size()) {
            return run.stretch.first + within;
        }
    }
    return NAN;
}

XdfStream& chooseStream(std::vector<XdfStream>& streams, const std::string& wanted, SignalChoices& choices) {
    std::vector<XdfStream*> signals;
    std::vector<std::string> names;
    for (XdfStream& stream : streams) {
        if (stream.type && stream.rate > 0 && stream.channels > 0 && !stream.stamps.empty()) {
            signals.push_back(&stream);
            names.push_back(stream.name);
        }
    }
    if (signals.empty()) {
        throw NoSignals("The file has no regularly sampled stream.");
    }
    makeUnique(names);
    choices.offered.clear();
    std::ranges::for_each(names, [&](const std::string& name) { choices.offered.push_back({name}); });
    const auto isEeg = [](const XdfStream* stream) { return sameIgnoringCase(stream->info.textOf("type"), "eeg"); };
    const long long chosen = !wanted.empty()       ? findName(names, wanted)
                             : signals.size() == 1 ? 0
                             : std::ranges::count_if(signals, isEeg) == 1
                                 ? std::ranges::find_if(signals, isEeg) - signals.begin()
                                 : -1;
    if (chosen < 0) {
        throw Error("Its streams are " + listText(names) + ". Choose one of them" + flagHint("--signal") + ".");
    }
    choices.signal = names[chosen];
    return *signals[chosen];
}

std::vector<double> addStreamChannels(const XdfStream& stream, Recording& recording) {
    const std::vector<const XmlElement*> described = stream.info.all("channel");
    const XmlElement undescribed;
    std::vector<double> factors;
    for (long long c = 0; c < stream.channels; ++c) {
        const XmlElement& own = c < std::ssize(described) ? *described[c] : undescribed;
        factors.push_back(addChannel(recording, own.textOf("label"), own.textOf("unit")));
        Channel& channel = recording.channels.back();
        channel.eeg = channel.eeg && isOneOf(lowerCase(own.textOf("type")), {"", "eeg"});
        for (const XmlElement* place : own.all("location")) {
            recording.electrodes.push_back(
                {channel.name, place->numberOf("X"), place->numberOf("Y"), place->numberOf("Z")});
        }
    }
    return factors;
}

} // namespace

Recording readXdf(const ByteSource& source, const std::string& wanted, SignalChoices& choices, const Task& task) {
    bool cutShort = false;
    std::vector<XdfStream> streams = readXdfStreams(source, cutShort, task);
    XdfStream& signal = chooseStream(streams, wanted, choices);
    Recording recording;
    recording.rate = signal.rate;
    recording.samples = std::ssize(signal.stamps);
    if (cutShort) {
        recording.notices.emplace_back(
            "The file ends abruptly, as when recording was not stopped. It was read up to there.");
    }
    std::vector<double> factors = addStreamChannels(signal, recording);

    const std::vector<StampedRun> runs = stampedRuns(signal);
    for (const StampedRun& run : std::span(runs).subspan(1)) {
        addMarker(recording, "boundary", run.stretch.first, 0);
    }
    if (runs.size() > 1) {
        recording.notices.push_back("Its time stamps jump in " + countText(std::ssize(runs) - 1, "place") +
                                    ", where it was cut.");
    }
    const StampedRun longest = std::ranges::max(runs, {}, [](const StampedRun& run) { return run.stretch.size(); });
    if (std::abs(longest.step * signal.rate - 1) > 0.01) {
        recording.notices.push_back("Its stated rate, " + significantText(signal.rate, 6) +
                                    " Hz, was used, but its time stamps show " + significantText(1 / longest.step, 4) +
                                    " Hz. Samples may have been lost.");
    }
    for (const XdfStream& stream : streams) {
        for (std::size_t i = 0; i < stream.texts.size(); ++i) {
            task.check();
            addMarker(recording, stream.texts[i].empty() ? stream.name : stream.texts[i],
                      sampleAtStamp(runs, stream.stamps[i]), 0);
        }
    }
    signal.stamps = {};
    recording.read = [source, stream = std::make_shared<const XdfStream>(std::move(signal))](
                         std::span<const int> channels, Stretch stretch) {
        return stream->read(source, channels, stretch);
    };
    scaleChannels(recording, std::move(factors));
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
