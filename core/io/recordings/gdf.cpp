#include "core/io/recordings/gdf.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/io/recordings/record_reader.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace flingbn {
namespace {

constexpr long long gdfPartBytes = 256;
constexpr int rejectedTrial = 0x03FF;
constexpr int newSegment = 0x7FFE;
constexpr int endOfEvent = 0x8000;

SampleType gdfType(std::uint32_t code) {
    using enum SampleType;
    static const std::map<std::uint32_t, SampleType> types = {{1, Int8},     {2, UInt8},    {3, Int16},  {4, UInt16},
                                                              {5, Int32},    {6, UInt32},   {7, Int64},  {8, UInt64},
                                                              {16, Float32}, {17, Float64}, {279, Int24}};
    const auto found = types.find(code);
    if (found == types.end()) {
        throw Error("Its samples are of type " + std::to_string(code) + ", which cannot be read. Convert it to EDF.");
    }
    return found->second;
}

// ISO 11073 codes: the low five bits give the prefix.
std::string gdfUnit(int code, std::string text) {
    constexpr int volt = 4256;
    static const std::map<int, const char*> units = {
        {volt, "V"}, {volt + 18, "mV"}, {volt + 19, "uV"}, {volt + 20, "nV"}};
    const auto found = units.find(code);
    return found != units.end() ? found->second : code != 0 && text.empty() ? "a.u." : std::move(text);
}

// As in EDF, each field is given for all signals before the next.
void readGdfSignals(const ByteFields& fields, long long count, bool early, EdfHeader& header) {
    for (long long s = 0; s < count; ++s) {
        const auto place = [&](long long start, long long width) { return start * count + s * width; };
        const auto digital = [&](long long start) {
            return early ? static_cast<double>(fields.at<std::int64_t>(place(start, 8)))
                         : fields.at<double>(place(start, 8));
        };
        EdfSignal signal{fields.text(place(0, 16), 16),
                         early ? fields.text(place(96, 8), 8)
                               : gdfUnit(fields.at<std::uint16_t>(place(102, 2)), fields.text(place(96, 6), 6))};
        const auto lowest = fields.at<double>(place(104, 8));
        if (const double gain = (fields.at<double>(place(112, 8)) - lowest) / (digital(128) - digital(120));
            std::isnormal(gain)) {
            signal.gain = gain;
            signal.zero = lowest - gain * digital(120);
        }
        signal.samples = fields.at<std::uint32_t>(place(216, 4));
        if (signal.samples > 0) { // others are kept sparsely, among the events
            limits::require(signal.samples, limits::points, "samples in a record");
            signal.type = gdfType(fields.at<std::uint32_t>(place(220, 4)));
            signal.offset =
                std::exchange(header.recordBytes, header.recordBytes + signal.samples * bytesOf(signal.type));
            header.signals.push_back(std::move(signal));
        }
    }
}

void readGdfEvents(const ByteSource& source, long long offset, double version, Recording& recording) {
    const ByteFields head(source.read(offset, 8), std::endian::little);
    const bool lasting = (head.at<std::uint8_t>(0) & 2) != 0;
    const double threeBytes = head.at<std::uint32_t>(0) >> 8;
    const double stated = version < 1.94 ? threeBytes : head.at<float>(4);
    const double rate = stated > 0 ? stated : recording.rate;
    const auto count = static_cast<long long>(version < 1.94 ? head.at<std::uint32_t>(4) : threeBytes);
    limits::require(count, limits::events, "events");
    const ByteFields table(source.read(offset + 8, count * (lasting ? 12 : 6)), std::endian::little);
    // Without durations, an event ends at the next one of its code with the top bit set.
    const auto codeOf = [&](long long e) -> int { return table.at<std::uint16_t>(4 * count + 2 * e); };
    std::map<int, std::set<double>> ends;
    for (long long e = 0; e < count && !lasting; ++e) {
        ends[codeOf(e) ^ endOfEvent].insert(table.at<std::uint32_t>(4 * e));
    }
    for (long long e = 0; e < count; ++e) {
        const double position = table.at<std::uint32_t>(4 * e);
        const double sample = (position - 1) * recording.rate / rate;
        const int code = codeOf(e);
        if (code >= endOfEvent && !ends[code].empty()) {
            continue;
        }
        const auto end = ends[code].lower_bound(position);
        const double seconds = (lasting                   ? table.at<std::uint32_t>(8 * count + 4 * e)
                                : end == ends[code].end() ? 0
                                                          : *end - position) /
                               rate;
        addMarker(recording, std::to_string(code), sample, seconds);
        if (code == newSegment) {
            addMarker(recording, "boundary", sample, 0);
        } else if (code == rejectedTrial && std::abs(sample + seconds * recording.rate) < 1e15) {
            recording.gaps.push_back({std::llround(sample), std::llround(sample + seconds * recording.rate)});
        }
    }
}

} // namespace

Recording readGdf(const ByteSource& source) {
    if (source.size() < gdfPartBytes || source.read(0, 4) != "GDF ") {
        throw Error("This is not a GDF file: it does not start with that format's header.");
    }
    const ByteFields fixed(source.read(0, gdfPartBytes), std::endian::little);
    const double version = parseNumber(fixed.text(4, 4)).value_or(2);
    const bool early = version < 1.9;
    const long long count = early ? fixed.at<std::uint32_t>(252) : fixed.at<std::uint16_t>(252);
    limits::require(count, limits::variables, "channels");

    RecordReader reader{source};
    EdfHeader& header = reader.header;
    header.bytes = early ? fixed.at<std::int64_t>(184) : gdfPartBytes * fixed.at<std::uint16_t>(184);
    header.recordSeconds =
        version < 2.21 ? 1.0 * fixed.at<std::uint32_t>(244) / fixed.at<std::uint32_t>(248) : fixed.at<double>(244);
    readGdfSignals({source.read(gdfPartBytes, gdfPartBytes * count), std::endian::little}, count, early, header);
    if (header.signals.empty() || header.bytes < gdfPartBytes || header.bytes > source.size()) {
        throw Error("The recording holds no samples.");
    }
    const long long held = (source.size() - header.bytes) / header.recordBytes;
    const auto promised = fixed.at<std::int64_t>(236);
    header.records = promised < 0 ? held : std::min<long long>(promised, held);
    if (promised != header.records) {
        header.notices.push_back("The file was not closed properly or is cut short. Its " +
                                 countText(held, "data record") + " were read, and it has no events.");
    }

    Recording recording;
    reader.describe(recording);
    if (const long long events = header.recordOffset(header.records);
        promised == header.records && events + 8 <= source.size()) {
        readGdfEvents(source, events, version, recording);
    }
    recording.read = std::move(reader);
    std::ranges::stable_sort(recording.events, {}, &Event::sample);
    return recording;
}

} // namespace flingbn
