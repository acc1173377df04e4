#include "core/io/recordings/fif.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/recordings/fif_tags.h"
#include "core/io/text_decoding.h"

#include <cmath>
#include <map>

namespace flingbn {
namespace {

namespace block {
constexpr int measurementInfo = 101;
constexpr int raw = 102;
constexpr int evoked = 104;
constexpr int aspect = 105;
constexpr int continuous = 112;
constexpr int channelInfo = 113;
constexpr int reference = 118;
constexpr int shieldedRaw = 119;
constexpr int projection = 314;
constexpr int badChannels = 359;
constexpr int events = 361;
constexpr int epochs = 373;
constexpr int annotations = 3810;
} // namespace block

namespace kind {
constexpr int referenceRole = 115;
constexpr int samplingRate = 201;
constexpr int channel = 203;
constexpr int comment = 206;
constexpr int firstSample = 208;
constexpr int aspect = 210;
constexpr int lowPass = 219;
constexpr int highPass = 223;
constexpr int firstTime = 229;
constexpr int longName = 258;
constexpr int buffer = 300;
constexpr int skip = 301;
constexpr int epochs = 302;
constexpr int nameList = 3507;
constexpr int projectionActive = 3560;
constexpr int eventList = 3561;
constexpr int onsets = 3568;
constexpr int ends = 3569;
} // namespace kind

double firstOf(const std::vector<double>& numbers) {
    return numbers.empty() ? 0 : numbers.front();
}

// MNE joins names with colons, and spells out a colon within a name.
std::vector<std::string> nameList(const std::string& text) {
    std::vector<std::string> names;
    for (const std::string_view part : split(text, ':')) {
        std::string& name = names.emplace_back(part);
        for (std::size_t at = 0; (at = name.find("{COLON}", at)) != std::string::npos;) {
            name.replace(at, 7, ":");
        }
    }
    return names;
}

struct Calibration {
    std::vector<double> epochs; ///< Epochs are stored with the range already applied.
    std::vector<double> raw;
};

// A channel is 96 bytes: two numbers, kind, range, calibration, coil, twelve coordinates, unit, exponent and name.
Calibration readChannels(const FifTags& tags, Recording& recording) {
    constexpr int eegKind = 2;
    constexpr int stimulusKind = 3;
    static const std::map<int, const char*> units = {{107, "V"}, {112, "T"}, {117, "µV/cm²"}, {201, "T/m"}};
    std::vector<std::string> longNames;
    for (const FifTag& tag : tags.all()) {
        if (tag.block == block::channelInfo && tag.kind == kind::longName) {
            longNames.push_back(decodeLabel(tags.bytes(tag)));
        }
    }
    const std::vector<std::string> bad = nameList(tags.text(block::badChannels, kind::nameList));
    Calibration calibration;
    for (const FifTag& tag : tags.all()) {
        if (tag.block != block::measurementInfo || tag.kind != kind::channel || tag.size < 96) {
            continue;
        }
        const std::string info = tags.bytes(tag);
        const auto real = [&](int offset) -> double { return decode<float>(info.data() + offset, std::endian::big); };
        const std::size_t index = recording.channels.size();
        const std::string name = index < longNames.size() ? longNames[index] : decodeLabel(info.substr(80, 16).c_str());
        const int type = fifInteger(info, 8);
        const auto unit = units.find(fifInteger(info, 72));
        const bool density = unit != units.end() && unit->first == 117; // stored in V/m²
        const double factor =
            (density ? 100 : 1) *
            addChannel(recording, name, unit == units.end() || type == stimulusKind ? "a.u." : unit->second);
        Channel& channel = recording.channels.back();
        channel.eeg = (type == eegKind && (channel.eeg || density)) || type == 802 || type == 803 ||
                      type == 902; // also depth and cortical
        channel.bad =
            std::ranges::count(bad, name) + std::ranges::count(bad, decodeLabel(info.substr(80, 16).c_str())) > 0;
        channel.trigger = type == stimulusKind;
        calibration.epochs.push_back(factor * real(16));
        calibration.raw.push_back(factor * real(16) * real(12));
        if (type == eegKind) {
            recording.electrodes.push_back({channel.name, real(24), real(28), real(32)});
        }
    }
    if (recording.channels.empty()) {
        throw NoSignals("The file holds no channels. It may hold only events, a forward model or the like.");
    }
    return calibration;
}

SampleType sampleTypeOf(int type) {
    static const std::map<int, SampleType> types = {{2, SampleType::Int16},
                                                    {16, SampleType::Int16},
                                                    {3, SampleType::Int32},
                                                    {4, SampleType::Float32},
                                                    {5, SampleType::Float64}};
    const auto found = types.find(type & 0xFFFF);
    if (found == types.end()) {
        throw Error("The samples are complex numbers, or of an unknown type.");
    }
    return found->second;
}

void readAnnotations(const FifTags& tags, const std::vector<std::pair<double, long long>>& runs, Recording& recording) {
    const std::vector<double> onsets = tags.numbers(block::annotations, kind::onsets);
    const std::vector<double> ends = tags.numbers(block::annotations, kind::ends);
    const std::vector<std::string> names = nameList(tags.text(block::annotations, kind::comment));
    for (std::size_t i = 0; i < std::min({onsets.size(), ends.size(), names.size()}); ++i) {
        const double acquired = onsets[i] * recording.rate;
        const auto run = std::prev(std::partition_point(runs.begin() + 1, runs.end(),
                                                        [&](const auto& r) { return r.first <= acquired + 0.5; }));
        // A skip is already a cut, and has no samples to mark as bad.
        if (names[i] != "BAD_ACQ_SKIP" || runs.size() == 1) {
            addMarker(recording, names[i], acquired - run->first + run->second, ends[i] - onsets[i]);
        }
    }
}

void readRaw(const ByteSource& source, const FifTags& tags, const Calibration& calibration, Recording& recording) {
    std::vector<SampleBlock> blocks;
    std::vector<std::pair<double, long long>> runs = {{0, 0}}; // where each starts, as acquired and as stored
    double skipped = 0;
    for (const FifTag& tag : tags.all()) {
        if (tag.block != block::raw && tag.block != block::continuous && tag.block != block::shieldedRaw) {
            continue;
        }
        if (tag.kind == kind::firstSample) {
            runs.front().first = firstOf(tags.numbers(tag));
        } else if (tag.kind == kind::skip) {
            skipped += firstOf(tags.numbers(tag));
        } else if (tag.kind == kind::buffer) {
            const SampleType type = sampleTypeOf(tag.type);
            blocks.push_back(
                {tag.offset, tag.size / bytesOf(type) / std::ssize(recording.channels), type, std::endian::big});
            if (skipped > 0) {
                runs.emplace_back(runs.back().first + (recording.samples - runs.back().second) +
                                      skipped * blocks.back().samples,
                                  recording.samples);
                recording.gaps.push_back({recording.samples, recording.samples});
            }
            skipped = 0;
            recording.samples += blocks.back().samples;
        }
    }
    if (blocks.empty()) {
        throw NoSignals("The file holds neither raw data, epochs nor averages.");
    }
    recording.read = blockReader(source, std::move(blocks), calibration.raw);
    readAnnotations(tags, runs, recording);
}

// A matrix is followed by its dimensions, innermost first, and then by their number.
void readEpochs(const ByteSource& source, const FifTags& tags, const FifTag& matrix, const Calibration& calibration,
                Recording& recording) {
    const std::string shape = source.read(matrix.offset + matrix.size - 16, 16);
    const SampleType type = sampleTypeOf(matrix.type);
    const long long epochs = fifInteger(shape, 8);
    recording.epochLength = fifInteger(shape, 0);
    const long long epochBytes = recording.epochLength * std::ssize(recording.channels) * bytesOf(type);
    if (fifInteger(shape, 12) != 3 || fifInteger(shape, 4) != std::ssize(recording.channels) || epochBytes <= 0 ||
        epochs <= 0 || epochs > matrix.size / epochBytes) {
        throw Error("The epochs do not have the size that the file states. It is damaged.");
    }
    limits::require(epochs, limits::events, "epochs");
    recording.samples = epochs * recording.epochLength;
    recording.epochStart = firstOf(tags.numbers(block::epochs, kind::firstSample)) / recording.rate;
    std::map<std::string, std::string> nameOfCode; // from "left:1;right:2"
    const std::string mapping = tags.text(block::events, kind::comment);
    for (const std::string_view pair : words(mapping, ";")) {
        nameOfCode[std::string(pair.substr(pair.rfind(':') + 1))] = pair.substr(0, pair.rfind(':'));
    }
    const std::vector<double> events = tags.numbers(block::events, kind::eventList); // sample, previous code, code
    std::vector<SampleBlock> blocks;
    for (long long e = 0; e < epochs; ++e) {
        blocks.push_back({matrix.offset + e * epochBytes, recording.epochLength, type, std::endian::big, false});
        const std::string code = 3 * e + 2 < std::ssize(events) ? significantText(events[3 * e + 2], 12) : "epoch";
        recording.events.push_back({nameOfCode.try_emplace(code, code).first->second});
    }
    recording.read = blockReader(source, std::move(blocks), calibration.epochs);
}

// Each average is a matrix of channels by times, and becomes an epoch named by its comment.
void readAverages(const ByteSource& source, const FifTags& tags, const Calibration& calibration, Recording& recording) {
    constexpr int average = 100;
    std::vector<SampleBlock> blocks;
    std::string name = "average";
    double start = 0;
    bool wanted = true;
    for (const FifTag& tag : tags.all()) {
        if (tag.block != block::evoked && tag.block != block::aspect) {
            continue;
        }
        if (tag.kind == kind::comment) {
            name = decodeLabel(tags.bytes(tag));
        } else if (tag.kind == kind::firstSample || tag.kind == kind::firstTime) {
            start = firstOf(tags.numbers(tag)) / (tag.kind == kind::firstSample ? recording.rate : 1);
        } else if (tag.kind == kind::aspect) {
            wanted = firstOf(tags.numbers(tag)) == average;
        } else if (tag.kind == kind::epochs && wanted) {
            const std::string shape = source.read(tag.offset + tag.size - 12, 12);
            const long long length = fifInteger(shape, 0);
            if (fifInteger(shape, 8) != 2 || fifInteger(shape, 4) != std::ssize(recording.channels) || length <= 0) {
                throw Error("Its averages are damaged, or in an old layout. Save them again with MNE-Python.");
            }
            if (!blocks.empty() &&
                (length != recording.epochLength || std::abs(start - recording.epochStart) * recording.rate > 0.5)) {
                recording.notices.push_back("The average " + inQuotes(name) +
                                            " covers other times than the first, and was skipped.");
                continue;
            }
            recording.epochLength = length;
            recording.epochStart = start;
            recording.samples += length;
            recording.events.push_back({name});
            blocks.push_back({tag.offset, length, sampleTypeOf(tag.type), std::endian::big, false});
        }
    }
    recording.averaged = true;
    recording.read = blockReader(source, std::move(blocks), calibration.epochs);
}

} // namespace

Recording readFif(const ByteSource& source, const Task& task) {
    const FifTags tags(source, task);
    Recording recording;
    const Calibration calibration = readChannels(tags, recording);
    recording.rate = firstOf(tags.numbers(block::measurementInfo, kind::samplingRate));
    if (const std::vector<double> low = tags.numbers(block::measurementInfo, kind::lowPass),
        high = tags.numbers(block::measurementInfo, kind::highPass);
        !low.empty() && !high.empty()) {
        recording.filters = significantText(high.front(), 4) + " to " + significantText(low.front(), 4) + " Hz";
    }
    if (const std::optional<FifTag> matrix = tags.find(block::epochs, kind::epochs)) {
        readEpochs(source, tags, *matrix, calibration, recording);
    } else if (tags.find(block::aspect, kind::epochs)) {
        readAverages(source, tags, calibration, recording);
    } else {
        readRaw(source, tags, calibration, recording);
    }
    if (tags.find(block::reference, kind::referenceRole)) {
        recording.notices.emplace_back("This is one part of a recording that was split over several files. Each part "
                                       "is read only if it is opened too.");
    }
    if (std::ranges::any_of(tags.all(), [&](const FifTag& tag) {
            return tag.block == block::projection && tag.kind == kind::projectionActive &&
                   firstOf(tags.numbers(tag)) == 0;
        })) {
        recording.notices.emplace_back(
            "It has a projection, such as an average reference, that MNE-Python would apply and that was not applied "
            "here. Apply it before saving, or choose the same reference" +
            flagHint("--reference") + ".");
    }
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
