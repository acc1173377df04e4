#include "core/io/recordings/xdf_streams.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/io/text_decoding.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

namespace flingbn {
namespace {

enum Tag { StreamHeader = 2, Samples = 3, ClockOffset = 4 };

// A byte that gives the number's width, and then the number.
long long nextLength(const ByteFields& fields, long long& at) {
    const int width = fields.at<std::uint8_t>(at);
    const long long length = width == 1   ? fields.at<std::uint8_t>(at + 1)
                             : width == 4 ? fields.at<std::uint32_t>(at + 1)
                             : width == 8 ? fields.at<std::int64_t>(at + 1)
                                          : -1;
    if (length < 0) {
        throw Error("A chunk has no usable length. The file is damaged.");
    }
    at += 1 + width;
    return length;
}

XdfStream describedStream(std::string_view header) {
    using enum SampleType;
    static const std::map<std::string, SampleType> types = {{"int8", Int8},       {"int16", Int16},
                                                            {"int32", Int32},     {"int64", Int64},
                                                            {"float32", Float32}, {"double64", Float64}};
    // Some programs write Latin-1, whatever they declare.
    header.remove_prefix(header.starts_with("<?xml") ? header.find('>') + 1 : 0);
    XdfStream stream{parseXml(decodeLabel(header))};
    stream.name = stream.info.textOf("name");
    const double count = stream.info.numberOf("channel_count");
    const auto type = types.find(stream.info.textOf("channel_format"));
    if (!(count >= 0) || (type == types.end() && stream.info.textOf("channel_format") != "string")) {
        throw Error("The header of a stream is damaged.");
    }
    limits::require(count, limits::variables, "channels");
    stream.channels = static_cast<long long>(count);
    stream.rate = std::max(0.0, stream.info.numberOf("nominal_srate"));
    stream.type = type == types.end() ? std::nullopt : std::optional(type->second);
    return stream;
}

void addSamples(const ByteFields& chunk, long long offset, XdfStream& stream) {
    long long at = 6;
    const long long count = nextLength(chunk, at);
    stream.chunks.push_back({offset + at, chunk.size() - at, std::ssize(stream.stamps), count});
    for (long long i = 0; i < count; ++i) {
        limits::require(stream.stamps.size(), stream.rate > 0 ? limits::points : limits::events, "samples in a stream");
        const bool stamped = chunk.at<std::uint8_t>(at++) != 0;
        const double last = stream.stamps.empty() ? 0 : stream.stamps.back();
        stream.stamps.push_back(stamped ? chunk.at<double>(std::exchange(at, at + 8))
                                        : last + (stream.rate > 0 ? 1 / stream.rate : 0));
        if (stream.type) {
            const std::string_view values = chunk.raw(at, stream.channels * bytesOf(*stream.type));
            if (double first = 0; stream.rate == 0 && !values.empty()) {
                decodeSamples(std::to_address(values.begin()), 0, *stream.type, std::endian::little, 1, {&first, 1});
                stream.texts.push_back(significantText(first, 12));
            }
            at += std::ssize(values);
        }
        for (long long c = 0; !stream.type && c < stream.channels; ++c) {
            const long long length = nextLength(chunk, at);
            if (const std::string_view text = chunk.raw(at, length); c == 0) {
                stream.texts.push_back(decodeLabel(text));
            }
            at += length;
        }
    }
}

// Clocks drift by far less than a second between two measurements.
void addClockOffset(double time, double offset, XdfStream& stream) {
    auto& all = stream.clockOffsets;
    if (all.empty() || time < all.back().rbegin()->first - 1 || std::abs(offset - all.back().rbegin()->second) > 1) {
        all.emplace_back();
    }
    all.back()[time] = offset;
}

// Offsets are measured every few seconds, and joined by straight lines. The stamps go on to the next series of them
// once they lie nearer to it, or as near and have just gone back.
void synchronise(XdfStream& stream) {
    auto series = stream.clockOffsets.begin();
    double previous = -HUGE_VAL;
    for (double& stamp : std::span(stream.stamps).first(stream.clockOffsets.empty() ? 0 : stream.stamps.size())) {
        const auto distance = [&](const std::map<double, double>& offsets) {
            constexpr double unmeasuredSeconds = 10;
            return std::max({unmeasuredSeconds, offsets.begin()->first - stamp, stamp - offsets.rbegin()->first});
        };
        const bool wentBack = stamp < std::exchange(previous, stamp) - 1;
        for (auto later = series + 1; later != stream.clockOffsets.end() && later - series < 8; ++later) {
            if (distance(*later) < distance(*series) || (wentBack && distance(*later) == distance(*series))) {
                series = later;
                break;
            }
        }
        const auto after = series->upper_bound(stamp);
        const auto before = after == series->begin() ? after : std::prev(after);
        stamp +=
            after == before || after == series->end()
                ? before->second
                : std::lerp(before->second, after->second, (stamp - before->first) / (after->first - before->first));
    }
}

} // namespace

Grid<double> XdfStream::read(const ByteSource& source, std::span<const int> wanted, Stretch stretch) const {
    Grid<double> values(static_cast<int>(wanted.size()), static_cast<int>(stretch.size()));
    const int size = bytesOf(*type);
    std::vector<double> frame(channels);
    for (auto chunk = std::prev(std::ranges::upper_bound(chunks, stretch.first, {}, &Chunk::first));
         chunk != chunks.end() && chunk->first < stretch.last; ++chunk) {
        const ByteFields bytes(source.read(chunk->offset, chunk->bytes), std::endian::little);
        long long at = 0;
        for (long long i = chunk->first; i < std::min(chunk->first + chunk->samples, stretch.last);
             ++i, at += channels * size) {
            at += bytes.at<std::uint8_t>(at) != 0 ? 9 : 1;
            if (i >= stretch.first) {
                decodeSamples(std::to_address(bytes.raw(at, channels * size).begin()), size, *type, std::endian::little,
                              1, frame);
                for (int row = 0; row < values.rows(); ++row) {
                    values.row(row)[i - stretch.first] = frame[wanted[row]];
                }
            }
        }
    }
    return values;
}

std::vector<XdfStream> readXdfStreams(const ByteSource& source, bool& cutShort, const Task& task) {
    if (source.size() < 4 || source.read(0, 4) != "XDF:") {
        throw Error("This is not an XDF file: it does not start with that format's mark.");
    }
    std::vector<XdfStream> streams;
    std::map<std::uint32_t, std::size_t> indexOf;
    for (long long at = 4; at < source.size();) {
        task.check();
        long long used = 0;
        // A crash can leave the rest of the file as zeros.
        const long long length = source.size() - at < 9 || source.read(at, 9) == std::string(9, '\0')
                                     ? source.size()
                                     : nextLength({source.read(at, 9), std::endian::little}, used);
        at += used;
        if (length > source.size() - at) {
            cutShort = true;
            break;
        }
        limits::require(length, limits::wholeFileBytes, "bytes in a chunk");
        const ByteFields chunk(source.read(at, length), std::endian::little);
        const int tag = chunk.at<std::uint16_t>(0);
        const auto known =
            tag == Samples || tag == ClockOffset ? indexOf.find(chunk.at<std::uint32_t>(2)) : indexOf.end();
        if (tag == StreamHeader) {
            limits::require(streams.size(), limits::variables, "streams");
            indexOf[chunk.at<std::uint32_t>(2)] = streams.size();
            streams.push_back(describedStream(chunk.raw(6, length - 6)));
        } else if (known != indexOf.end() && tag == Samples) {
            addSamples(chunk, at, streams[known->second]);
        } else if (known != indexOf.end() && std::isfinite(chunk.at<double>(6) + chunk.at<double>(14))) {
            addClockOffset(chunk.at<double>(6), chunk.at<double>(14), streams[known->second]);
        }
        at += length;
    }
    std::ranges::for_each(streams, synchronise);
    return streams;
}

} // namespace flingbn
