#include "core/io/recordings/neuroscan.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

constexpr long long setupBytes = 900;
constexpr long long electrodeBytes = 75;

/// Where the samples lie, if they are of one width.
struct CntLayout {
    long long offset = 0;
    long long bytes = 0;
    long long channels = 0;
    long long blockBytes = 0; ///< Of one channel, where channels take turns in blocks.

    long long frame(SampleType type) const { return channels * bytesOf(type); }

    std::vector<SampleBlock> blocks(SampleType type) const {
        const long long length = blockBytes / bytesOf(type);
        if (length <= 1) {
            return {{offset, bytes / frame(type), type}};
        }
        std::vector<SampleBlock> all;
        for (long long at = 0; at + length * frame(type) <= bytes; at += length * frame(type)) {
            all.push_back({offset + at, length, type, std::endian::little, false});
        }
        return all;
    }

    long long samples(SampleType type) const {
        const std::vector<SampleBlock> all = blocks(type);
        return all.empty() ? 0 : std::ssize(all) * all.front().samples;
    }
};

// How far the odd 16-bit words move from frame to frame, against the even ones. In 32-bit samples they are the upper
// halves, which hardly move; in 16-bit samples they are channels like any other.
double shareOfOddWords(const ByteSource& source, const CntLayout& layout) {
    const long long frame = layout.frame(SampleType::Int32);
    const long long count = std::min(layout.bytes / frame, 1000LL) * frame;
    const ByteFields part(source.read(layout.offset + (layout.bytes - count) / 2 / frame * frame, count),
                          std::endian::little);
    std::array<double, 2> steps = {};
    for (long long at = frame; at < count; at += 2) {
        steps.at(at / 2 % 2) += std::abs(part.at<std::int16_t>(at) - part.at<std::int16_t>(at - frame));
    }
    return steps[1] / steps[0];
}

// The header's count of samples is often wrong, so it decides only where the samples are too few to tell.
SampleType widthOf(const ByteSource& source, const CntLayout& layout, long long stated, Recording& recording) {
    using enum SampleType;
    const bool looksWide = shareOfOddWords(source, layout) < 0.1;
    if (stated == layout.samples(Int32)) {
        return Int32;
    }
    if (stated == layout.samples(Int16) && (!looksWide || layout.channels < 8)) {
        return Int16;
    }
    addNotice(recording, "The header does not say how wide the samples are. By their look, they were read as " +
                             std::to_string(looksWide ? 32 : 16) + " bits.");
    return looksWide ? Int32 : Int16;
}

void readCntEvents(const ByteSource& source, const CntLayout& layout, SampleType type, Recording& recording) {
    constexpr int reject = 0xC;
    constexpr int accept = 0xD;
    const ByteFields head(source.read(layout.offset + layout.bytes, 9), std::endian::little);
    const int kind = head.at<std::uint8_t>(0);
    const long long size = kind == 1 ? 8 : 19;
    const ByteFields table(source.read(layout.offset + layout.bytes + 9, head.at<std::int32_t>(1)),
                           std::endian::little);
    bool rejecting = false;
    for (long long at = 0; at + size <= table.size(); at += size) {
        const long long place = table.at<std::uint32_t>(at + 4);
        // The offset is taken once the event's own sample has been written.
        const long long sample = (kind == 3 ? place : (place - layout.offset) / layout.frame(type)) - 1;
        const int code = table.at<std::uint16_t>(at);
        const int keyboard = table.at<std::uint8_t>(at + 2);
        const int key = table.at<std::uint8_t>(at + 3) & 0xF;
        const int verdict = table.at<std::uint8_t>(at + 3) >> 4;
        if (verdict == reject && !std::exchange(rejecting, true)) {
            recording.gaps.push_back({sample, recording.samples});
        } else if (verdict == accept && std::exchange(rejecting, false)) {
            recording.gaps.back().last = std::max(sample, recording.gaps.back().first);
        } else if (code != 0 || (verdict != reject && verdict != accept)) {
            addMarker(recording,
                      code == 0 && key != 0        ? "keypad " + std::to_string(key)
                      : code == 0 && keyboard != 0 ? "keyboard " + std::to_string(keyboard)
                                                   : std::to_string(code),
                      sample, 0);
        }
    }
}

} // namespace

Recording readNeuroscan(const ByteSource& source) {
    if (source.size() >= 4 && (source.read(0, 4) == "RIFF" || source.read(0, 4) == "RF64")) {
        throw Error("This is an ANT Neuro recording, which cannot be read. Export it as BrainVision or EDF.");
    }
    if (source.size() < setupBytes || source.read(0, 7) != "Version") {
        throw Error("This is not a Neuroscan file: it does not start with that format's header.");
    }
    const ByteFields setup(source.read(0, setupBytes), std::endian::little);
    CntLayout layout{0, 0, setup.at<std::uint16_t>(370), setup.at<std::int32_t>(894)};
    limits::require(layout.channels, limits::variables, "channels");
    layout.offset = setupBytes + electrodeBytes * layout.channels;
    const long long table = setup.at<std::uint32_t>(886);
    const bool hasEvents = table > layout.offset && table + 9 <= source.size();
    layout.bytes = (hasEvents ? table : source.size()) - layout.offset;
    if (layout.channels == 0 || layout.bytes <= 0) {
        throw Error("The recording holds no samples.");
    }
    limits::require(source.size(), 1LL << 32, "bytes in the file", "Export the recording as EDF or BrainVision.");

    Recording recording;
    recording.rate = setup.at<std::uint16_t>(376);
    const ByteFields electrodes(source.read(setupBytes, layout.offset - setupBytes), std::endian::little);
    std::vector<double> gains;
    std::vector<double> zeros;
    for (long long at = 0; at < electrodes.size(); at += electrodeBytes) {
        addChannel(recording, electrodes.text(at, 10), "uV");
        recording.channels.back().bad = electrodes.at<std::uint8_t>(at + 14) != 0;
        gains.push_back(1.0 * electrodes.at<float>(at + 59) * electrodes.at<float>(at + 71) / 204.8);
        zeros.push_back(gains.back() * electrodes.at<std::int16_t>(at + 47));
    }
    const SampleType type = widthOf(source, layout, setup.at<std::int32_t>(864), recording);
    recording.samples = layout.samples(type);
    recording.read = [stored = blockReader(source, layout.blocks(type), gains), zeros](std::span<const int> channels,
                                                                                       Stretch stretch) {
        Grid<double> values = stored(channels, stretch);
        for (int row = 0; row < values.rows(); ++row) {
            std::ranges::for_each(values.row(row), [&](double& value) { value -= zeros[channels[row]]; });
        }
        return values;
    };
    if (hasEvents) {
        readCntEvents(source, layout, type, recording);
    } else {
        recording.notices.emplace_back("Its table of events is missing, as when a file is cut short.");
    }
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
