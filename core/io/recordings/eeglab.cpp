#include "core/io/recordings/eeglab.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/io/recordings/mat_file.h"

#include <cmath>

namespace flingbn {
namespace {

long long countOf(const MatValue& value, const char* name) {
    const double count = value.number();
    if (!(count >= 1 && count < 1e12)) {
        throw Error(std::string("This is not an EEGLAB data set, or it is damaged: it gives no ") + name + ".");
    }
    return static_cast<long long>(count);
}

// Positions are read as if X pointed to the nose, but a data set may name another axis.
Electrode facing(const std::string& nose, const Electrode& e) {
    return nose == "+y"   ? Electrode{e.name, e.y, -e.x, e.z}
           : nose == "-x" ? Electrode{e.name, -e.x, -e.y, e.z}
           : nose == "-y" ? Electrode{e.name, -e.y, e.x, e.z}
                          : e;
}

void readChannels(const MatValue& locations, const std::string& nose, long long count, Recording& recording) {
    limits::require(count, limits::variables, "channels");
    for (int c = 0; c < count; ++c) {
        addChannel(recording, locations.field("labels", c).text(), "uV");
        Channel& channel = recording.channels.back();
        const std::string type = nameKey(locations.field("type", c).text());
        channel.eeg = channel.eeg &&
                      (type.find("eeg") != std::string::npos || !std::ranges::any_of(type, isLetter) || type == "ecog");
        // EEGLAB's X points to the nose and its Y to the left ear.
        const auto number = [&](const char* name) { return locations.field(name, c).number(); };
        const Electrode cartesian{channel.name, -number("Y"), number("X"), number("Z")};
        const Electrode polar = electrodeAt(channel.name, 180 * number("radius"), 90 - number("theta"));
        recording.electrodes.push_back(facing(nose, std::isnan(cartesian.z) ? polar : cartesian));
    }
}

// Each epoch is named after its event nearest to time 0.
void readEvents(const MatValue& events, Recording& recording, const Task& task) {
    std::vector<double> distances;
    if (recording.epochLength > 0) {
        recording.events.assign(recording.samples / recording.epochLength, {"epoch"});
        distances.assign(recording.events.size(), HUGE_VAL);
    }
    for (std::size_t e = 0; events.isStruct() && e < events.size(); ++e) {
        task.check();
        std::string name(trimmed(events.field("type", e).text()));
        const double sample = events.field("latency", e).number() - 1;
        if (recording.epochLength == 0) {
            addMarker(recording,
                      name == "-99"  ? "boundary"
                      : name.empty() ? "event"
                                     : name,
                      sample, events.field("duration", e).number() / recording.rate);
            continue;
        }
        const double stated = events.field("epoch", e).number() - 1;
        const double epoch = std::isnan(stated) ? std::floor(sample / recording.epochLength) : stated;
        const double distance =
            std::abs(sample - epoch * recording.epochLength + recording.epochStart * recording.rate);
        if (epoch >= 0 && epoch < distances.size() && !name.empty() &&
            distance < distances[static_cast<std::size_t>(epoch)]) {
            distances[static_cast<std::size_t>(epoch)] = distance;
            recording.events[static_cast<std::size_t>(epoch)].name = std::move(name);
        }
    }
}

// EEGLAB and ERPLAB mark epochs, by hand or by a rule, before they are removed.
void readRejections(const MatValue& marks, Recording& recording) {
    const long long length = recording.epochLength;
    for (const char* const name : {"rejmanual", "rejthresh", "rejconst", "rejjp", "rejkurt", "rejfreq", "rejglobal"}) {
        const MatValue marked = marks.field(name);
        for (long long e = 0;
             length > 0 && marked.size() == recording.events.size() && e < std::ssize(recording.events); ++e) {
            if (marked.number(e) > 0) {
                recording.gaps.push_back({e * length, (e + 1) * length});
            }
        }
    }
}

void readSamples(const MatValue& data, const std::string& path, Recording& recording) {
    const std::size_t channels = recording.channels.size();
    if (data.isText()) {
        const std::string name(trimmed(data.text()));
        // As in EEGLAB, a renamed data set takes the file of its new name, even if the old name is now another's.
        const std::string own = companionPath(path, "$b" + pathText(nativePath(name).extension()));
        const std::string file = own.empty() ? companionPath(path, name) : own;
        if (file.empty()) {
            throw Error("Its data file, " + inQuotes(name) + ", is not in the same folder.");
        }
        const SampleBlock block{0, recording.samples, SampleType::Float32, std::endian::little,
                                !lowerCase(name).ends_with(".dat")};
        const ByteSource source = ByteSource::ofFile(file);
        recording.read = blockReader(source, {block}, std::vector<double>(channels, 1));
        noteSpareBytes(source.size() - block.samples * bytesOf(block.type) * std::ssize(recording.channels), recording);
        return;
    }
    if (1.0 * data.size() != 1.0 * channels * recording.samples) {
        throw Error("The data set does not hold the samples that it promises. It is damaged.");
    }
    recording.read = [data, channels](std::span<const int> wanted, Stretch stretch) {
        Grid<double> values(static_cast<int>(wanted.size()), static_cast<int>(stretch.size()));
        for (int i = 0; i < values.columns(); ++i) {
            for (int row = 0; row < values.rows(); ++row) {
                values(row, i) = data.number((stretch.first + i) * channels + wanted[row]);
            }
        }
        return values;
    };
}

} // namespace

Recording readEeglab(const std::string& path, const Task& task) {
    const MatValue file = MatValue::ofFile(path, task);
    // Since 2021 the fields are saved as variables of their own.
    const MatValue whole = file.field("EEG");
    const auto field = [&](const char* name) { return whole.isStruct() ? whole.field(name) : file.field(name); };
    Recording recording;
    readChannels(field("chanlocs"), lowerCase(field("chaninfo").field("nosedir").text()),
                 countOf(field("nbchan"), "number of channels"), recording);
    const long long points = countOf(field("pnts"), "number of samples");
    const long long trials = countOf(field("trials"), "number of trials");
    limits::require(trials, limits::events, "epochs");
    recording.rate = field("srate").number();
    recording.samples = points * trials;
    if (const double start = field("xmin").number(); trials > 1 || start < 0) {
        recording.epochLength = points;
        recording.epochStart = start;
    }
    readSamples(field("data"), path, recording);
    readEvents(field("event"), recording, task);
    readRejections(field("reject"), recording);
    if (const std::string reference = field("ref").text();
        field("ref").isText() && reference != "common") { // the default
        recording.reference = reference == "averef" ? "average" : reference;
    }
    recording.person = trimmed(field("subject").text());
    for (const char* const name : {"group", "condition"}) {
        if (const std::string value(trimmed(field(name).text())); !value.empty()) {
            recording.attributes.push_back({name, value});
        }
    }
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
