#include "core/io/recordings/signals.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"

#include <cmath>
#include <cstdint>

namespace flingbn {
namespace {

template <typename T>
void decodeAs(const char* bytes, std::size_t stride, std::endian order, double gain, std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = gain * decode<T>(bytes + i * stride, order);
    }
}

} // namespace

std::optional<double> microvoltsPer(std::string_view unit) {
    const std::string key = lowerCase(unit);
    // The last is a Shift JIS mu, read as Windows-1252.
    if (isOneOf(key, {"", "uv", "µv", "μv", "microv", "microvolt", "microvolts", "?v", "\ufffdv", "ƒÊv"})) {
        return 1;
    }
    return key == "nv"                            ? 1e-3
           : key == "mv"                          ? 1e3
           : isOneOf(key, {"v", "volt", "volts"}) ? std::optional(1e6)
                                                  : std::nullopt;
}

double addChannel(Recording& recording, std::string_view name, std::string_view unit) {
    limits::require(recording.channels.size() + 1, limits::variables, "channels");
    const std::optional<double> factor = microvoltsPer(trimmed(unit));
    name = trimmed(name);
    recording.channels.push_back(
        {name.empty() ? "Channel " + std::to_string(recording.channels.size() + 1) : std::string(name),
         std::string(factor ? microvolts : trimmed(unit)), factor && !namesOtherSignal(name), false,
         namesTriggers(name), !trimmed(unit).empty()});
    return factor.value_or(1);
}

void finishRecording(Recording& recording) {
    if (recording.channels.empty() || recording.samples <= 0) {
        throw Error("The recording holds no samples.");
    }
    if (!(recording.rate > 1e-6 && recording.rate < 1e8) || !(std::abs(recording.epochStart) < 1e9)) {
        throw Error("The header gives no usable sampling rate or time axis.");
    }
    std::vector<std::string> names = namesOf(recording.channels);
    if (const std::vector<std::string> repeated = makeUnique(names); !repeated.empty()) {
        recording.notices.push_back("Channels that share a name were numbered: " + fullList(repeated) + ".");
    }
    for (std::size_t c = 0; c < names.size(); ++c) {
        recording.channels[c].name = names[c];
    }
    if (recording.epochLength == 0) {
        std::ranges::stable_sort(recording.events, {}, &Event::sample);
    }
}

void addMarker(Recording& recording, std::string name, double sample, double duration) {
    limits::require(recording.events.size() + recording.gaps.size(), limits::events, "events");
    if (!(std::abs(sample) < 1e15)) {
        addNotice(recording, "Events without a usable time were skipped.");
        return;
    }
    duration = duration > 0 && duration * recording.rate < 1e15 ? duration : 0;
    const std::string key = lowerCase(name);
    if (key == "boundary" || key.starts_with("new segment") || key == "edge boundary" || key == "bad boundary") {
        const auto cut = static_cast<long long>(std::ceil(sample - 1e-6));
        recording.gaps.push_back({cut, cut});
        return;
    }
    if (key.starts_with(duration > 0 ? "bad" : "bad_")) {
        recording.gaps.push_back({std::llround(sample), std::llround(sample + duration * recording.rate)});
    }
    if (key != "time 0" && !key.starts_with("time 0/")) {
        recording.events.push_back({std::move(name), sample, duration});
    }
}

void addCutsEvery(long long length, Recording& recording) {
    limits::require(1.0 * recording.samples / length, limits::events, "epochs");
    for (long long cut = length; cut < recording.samples; cut += length) {
        recording.gaps.push_back({cut, cut});
    }
}

void addNotice(Recording& recording, const Message& notice) {
    if (std::ranges::find(recording.notices, notice) == recording.notices.end()) {
        recording.notices.push_back(notice);
    }
}

void scaleChannels(Recording& recording, std::vector<double> factors) {
    recording.read = [read = std::move(recording.read), factors = std::move(factors)](std::span<const int> channels,
                                                                                      Stretch stretch) {
        Grid<double> values = read(channels, stretch);
        for (int row = 0; row < values.rows(); ++row) {
            std::ranges::for_each(values.row(row), [&](double& value) { value *= factors[channels[row]]; });
        }
        return values;
    };
}

void noteSpareBytes(long long spare, Recording& recording) {
    if (spare > 0) {
        recording.notices.push_back("The data file has " + countText(spare, "byte") +
                                    " more than the header accounts for. It may be damaged.");
    }
}

int bytesOf(SampleType type) {
    constexpr std::array sizes = {2, 2, 3, 4, 4, 8, 1, 1, 4, 8, 8};
    return sizes[static_cast<int>(type)];
}

void decodeSamples(const char* bytes, std::size_t stride, SampleType type, std::endian order, double gain,
                   std::span<double> values) {
    switch (type) {
    case SampleType::Int16:
        return decodeAs<std::int16_t>(bytes, stride, order, gain, values);
    case SampleType::UInt16:
        return decodeAs<std::uint16_t>(bytes, stride, order, gain, values);
    case SampleType::Int32:
        return decodeAs<std::int32_t>(bytes, stride, order, gain, values);
    case SampleType::Float32:
        return decodeAs<float>(bytes, stride, order, gain, values);
    case SampleType::Float64:
        return decodeAs<double>(bytes, stride, order, gain, values);
    case SampleType::Int8:
        return decodeAs<std::int8_t>(bytes, stride, order, gain, values);
    case SampleType::UInt8:
        return decodeAs<std::uint8_t>(bytes, stride, order, gain, values);
    case SampleType::UInt32:
        return decodeAs<std::uint32_t>(bytes, stride, order, gain, values);
    case SampleType::Int64:
        return decodeAs<std::int64_t>(bytes, stride, order, gain, values);
    case SampleType::UInt64:
        return decodeAs<std::uint64_t>(bytes, stride, order, gain, values);
    case SampleType::Int24: // only BDF has these, and it is little-endian
        for (std::size_t i = 0; i < values.size(); ++i) {
            const char* const at = bytes + i * stride;
            values[i] =
                gain * (decode<std::uint16_t>(at, std::endian::little) + 65536.0 * decode<std::int8_t>(at + 2, order));
        }
    }
}

decltype(Recording::read) blockReader(const ByteSource& source, std::vector<SampleBlock> blocks,
                                      std::vector<double> gains) {
    std::vector<long long> ends;
    for (const SampleBlock& block : blocks) {
        if (1.0 * block.samples * bytesOf(block.type) * gains.size() > 1.0 * source.size() - block.offset) {
            throw Error(
                "The header promises more samples than the file holds. It is damaged, or was not copied completely.");
        }
        ends.push_back((ends.empty() ? 0 : ends.back()) + block.samples);
    }
    return [source, ends, blocks = std::move(blocks), gains = std::move(gains)](std::span<const int> channels,
                                                                                Stretch stretch) {
        Grid<double> values(static_cast<int>(channels.size()), static_cast<int>(stretch.size()));
        for (long long at = stretch.first; at < stretch.last;) {
            const std::size_t index = std::ranges::upper_bound(ends, at) - ends.begin();
            const SampleBlock& block = blocks.at(index);
            const long long within = at - (ends[index] - block.samples);
            const long long count = std::min({stretch.last - at, ends[index] - at, 1LL << 14});
            const long long size = bytesOf(block.type);
            const long long stride = block.multiplexed ? size * std::ssize(gains) : size;
            std::string bytes = block.multiplexed ? source.read(block.offset + within * stride, count * stride) : "";
            for (int row = 0; row < values.rows(); ++row) {
                const int channel = channels[row];
                if (!block.multiplexed) {
                    bytes = source.read(block.offset + (channel * block.samples + within) * size, count * size);
                }
                decodeSamples(bytes.data() + (block.multiplexed ? channel * size : 0), stride, block.type, block.order,
                              gains[channel], values.row(row).subspan(at - stretch.first, count));
            }
            at += count;
        }
        return values;
    };
}

decltype(Recording::read) memoryReader(Grid<double> values) {
    return [all = std::make_shared<const Grid<double>>(std::move(values))](std::span<const int> channels,
                                                                           Stretch stretch) {
        Grid<double> part(static_cast<int>(channels.size()), static_cast<int>(stretch.size()));
        for (int row = 0; row < part.rows(); ++row) {
            std::ranges::copy(all->row(channels[row]).subspan(stretch.first, stretch.size()), part.row(row).begin());
        }
        return part;
    };
}

std::string companionPath(const std::string& headerPath, std::string_view named) {
    namespace fs = std::filesystem;
    const fs::path header = nativePath(headerPath);
    const std::string stem = pathText(header.stem());
    std::string name(named.substr(named.find_last_of("/\\") + 1));
    if (const std::size_t at = name.find("$b"); at != std::string::npos) {
        name.replace(at, 2, stem);
    }
    const std::array wanted = {name, stem + pathText(nativePath(name).extension())};
    std::error_code ignored;
    for (const std::string& file : wanted) {
        if (const fs::path path = header.parent_path() / nativePath(file); fs::is_regular_file(path, ignored)) {
            return pathText(path);
        }
    }
    for (const std::string& file : wanted) {
        for (const fs::directory_entry& entry : fs::directory_iterator(header.parent_path(), ignored)) {
            if (sameIgnoringCase(pathText(entry.path().filename()), file) && entry.is_regular_file(ignored)) {
                return pathText(entry.path());
            }
        }
    }
    return {};
}

} // namespace flingbn
