#include "core/io/recordings/egi_binary.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

// Each event code has a channel after the electrodes, which is 1 while the event lasts.
void readEventChannels(const std::vector<std::string>& codes, Recording& recording, const Task& task) {
    constexpr long long chunk = 1 << 12;
    std::vector<int> channels(codes.size());
    std::iota(channels.begin(), channels.end(), static_cast<int>(recording.channels.size()));
    std::vector<char> on(codes.size());
    for (long long first = 0; !codes.empty() && first < recording.samples; first += chunk) {
        task.check();
        const Grid<double> values = recording.read(channels, {first, std::min(first + chunk, recording.samples)});
        for (int c = 0; c < values.rows(); ++c) {
            for (int i = 0; i < values.columns(); ++i) {
                if (const char now = values(c, i) != 0 ? 1 : 0; std::exchange(on[c], now) < now) {
                    addMarker(recording, codes[c] == "epoc" ? "boundary" : codes[c], first + i, 0);
                }
            }
        }
    }
}

} // namespace

Recording readEgiBinary(const ByteSource& source, const Task& task) {
    const ByteFields header(source.read(0, std::min(source.size(), 1LL << 19)), std::endian::big);
    const int version = header.size() < 36 ? 0 : header.at<std::int32_t>(0);
    if (version < 2 || version > 7) {
        throw Error("This is not an EGI simple binary file: it does not start with that format's header.");
    }
    const SampleType type = version < 4 ? SampleType::Int16 : version < 6 ? SampleType::Float32 : SampleType::Float64;
    const bool segmented = version % 2 == 1;
    Recording recording;
    recording.rate = header.at<std::uint16_t>(20);
    for (int c = 1; c <= header.at<std::uint16_t>(22); ++c) {
        addChannel(recording, "E" + std::to_string(c), "uV");
    }
    const int bits = header.at<std::uint16_t>(26);
    const int range = header.at<std::uint16_t>(28);

    long long at = 30;
    const auto nextCount = [&] { return header.at<std::uint16_t>(std::exchange(at, at + 2)); };
    std::vector<std::string> categories(segmented ? nextCount() : 0);
    for (std::string& category : categories) {
        const int length = header.at<std::uint8_t>(at);
        category = header.text(std::exchange(at, at + 1 + length) + 1, length);
    }
    const int segments = segmented ? nextCount() : 1;
    const long long length = header.at<std::uint32_t>(std::exchange(at, at + 4));
    std::vector<std::string> codes(nextCount());
    limits::require(codes.size(), limits::variables, "kinds of event");
    std::ranges::generate(codes, [&] { return header.text(std::exchange(at, at + 4), 4); });

    std::vector<double> gains(recording.channels.size(), bits != 0 && range != 0 ? std::ldexp(range, -bits) : 1);
    gains.resize(gains.size() + codes.size(), 1);
    std::vector<SampleBlock> blocks;
    for (int segment = 0; segment < segments; ++segment) {
        if (segmented) { // a category and a time come first
            const std::size_t category = decode<std::uint16_t>(source.read(at, 6).data(), std::endian::big);
            recording.events.push_back(
                {category >= 1 && category <= categories.size() ? categories[category - 1] : "epoch"});
            at += 6;
        }
        blocks.push_back({at, length, type, std::endian::big});
        at += length * bytesOf(type) * std::ssize(gains);
    }
    recording.samples = segments * length;
    recording.read = blockReader(source, std::move(blocks), std::move(gains));
    if (segmented) {
        recording.epochLength = length;
        recording.notices.emplace_back(
            "The format does not say where the event lies in a segment, so each starts at time 0.");
    } else {
        readEventChannels(codes, recording, task);
    }
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
