#include "core/io/recordings/brainvision.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/text_decoding.h"

#include <cmath>
#include <map>
#include <set>

namespace flingbn {
namespace {

/// The sections of a header or marker file. Names of sections and keys are in lower case.
class Sections {
public:
    using Entries = std::vector<std::pair<std::string, std::string>>;

    explicit Sections(std::string_view bytes) {
        std::string section;
        for (const std::string_view raw : words(bytes, "\r\n")) {
            // Line by line, since the comment can be in another encoding than the rest.
            const std::string decoded = decodeLabel(raw);
            const std::string_view line = trimmed(decoded);
            const std::size_t equals = line.find('=');
            if (line.starts_with('[') && line.ends_with(']')) {
                section = lowerCase(line.substr(1, line.size() - 2));
            } else if (section != "comment" && !line.starts_with(';') && equals != std::string_view::npos) {
                sections_[section].emplace_back(lowerCase(trimmed(line.substr(0, equals))),
                                                trimmed(line.substr(equals + 1)));
            }
        }
    }

    const Entries& entries(const std::string& section) const {
        static const Entries none;
        const auto found = sections_.find(section);
        return found == sections_.end() ? none : found->second;
    }

    std::string text(const std::string& section, const std::string& key) const {
        const Entries& all = entries(section);
        const auto found = std::ranges::find(all, key, &Entries::value_type::first);
        return found == all.end() ? "" : found->second;
    }

    bool is(const std::string& section, const std::string& key, std::string_view value) const {
        return sameIgnoringCase(text(section, key), value);
    }

    /// 0 if it is not given.
    long long count(const std::string& section, const std::string& key) const {
        const std::string given = text(section, key);
        const double value = given.empty() ? 0 : parseNumber(given).value_or(-1);
        if (value < 0 || value > 1e13) {
            throw Error("The header is damaged: " + key + " is " + inQuotes(given) + ".");
        }
        return static_cast<long long>(value);
    }

private:
    std::map<std::string, Entries> sections_;
};

// At least `least` fields, in which \1 stands for a comma.
std::vector<std::string> fieldsOf(std::string_view entry, std::size_t least) {
    std::vector<std::string> fields;
    for (const std::string_view part : split(entry, ',')) {
        std::string& field = fields.emplace_back(trimmed(part));
        for (std::size_t at = 0; (at = field.find("\\1", at)) != std::string::npos;) {
            field.replace(at, 2, ",");
        }
    }
    fields.resize(std::max(fields.size(), least));
    return fields;
}

std::vector<double> readChannels(const Sections& header, Recording& recording) {
    const long long count = header.count("common infos", "numberofchannels");
    limits::require(count, limits::variables, "channels");
    std::vector<double> gains;
    for (int c = 1; c <= count; ++c) {
        const std::string key = "ch" + std::to_string(c);
        const std::vector<std::string> fields = fieldsOf(header.text("channel infos", key), 4);
        const std::optional<double> resolution = fields[2].empty() ? 1 : parseDecimal(fields[2]);
        if (!resolution) {
            throw Error("The header is damaged: the resolution of " + inQuotes(fields[0]) + " is " +
                        inQuotes(fields[2]) + ".");
        }
        gains.push_back(*resolution * addChannel(recording, fields[0], fields[3]));
        const std::vector<std::string> place = fieldsOf(header.text("coordinates", key), 3);
        if (const auto theta = parseNumber(place[1]), phi = parseNumber(place[2]);
            theta && phi && parseNumber(place[0]) > 0) {
            recording.electrodes.push_back(electrodeAt(recording.channels.back().name, *theta, *phi));
        }
    }
    if (gains.empty()) {
        throw Error("This is not a BrainVision header: it gives no NumberOfChannels.");
    }
    return gains;
}

void readBinary(const Sections& header, const ByteSource& data, bool multiplexed, std::vector<double> gains,
                Recording& recording) {
    static const std::map<std::string, SampleType> types = {{"", SampleType::Int16},
                                                            {"int_16", SampleType::Int16},
                                                            {"uint_16", SampleType::UInt16},
                                                            {"int_32", SampleType::Int32},
                                                            {"ieee_float_32", SampleType::Float32}};
    const auto type = types.find(lowerCase(header.text("binary infos", "binaryformat")));
    if (type == types.end()) {
        throw Error("The binary format " + inQuotes(header.text("binary infos", "binaryformat")) + " is unknown.");
    }
    if (header.count("binary infos", "segmentheadersize") + header.count("binary infos", "channeloffset") > 0) {
        throw Error(
            "Data with a header for each segment or channel cannot be read. Export the recording again without them.");
    }
    const long long offset = header.count("binary infos", "dataoffset");
    const long long bytes = std::max(0LL, data.size() - offset - header.count("binary infos", "trailersize"));
    const long long frame = bytesOf(type->second) * std::ssize(gains);
    const long long stated = header.count("common infos", "datapoints");
    recording.samples = stated > 0 ? stated : bytes / frame;
    noteSpareBytes(bytes - recording.samples * frame, recording);
    const bool big = header.is("binary infos", "usebigendianorder", "yes") && type->second != SampleType::Float32;
    recording.read = blockReader(
        data, {{offset, recording.samples, type->second, big ? std::endian::big : std::endian::little, multiplexed}},
        std::move(gains));
}

void readText(const Sections& header, const ByteSource& data, bool multiplexed, const std::vector<double>& gains,
              Recording& recording, const Task& task) {
    const std::string text = data.readAll();
    // Empty lines count among those to skip.
    const std::vector<std::string_view> lines = split(text, text.find('\n') == std::string::npos ? '\r' : '\n');
    const std::size_t skippedColumns = header.count("ascii infos", "skipcolumns");
    const char* const separators = header.text("ascii infos", "decimalsymbol") == "," ? " \t;" : " \t;,";
    std::vector<double> all;
    std::size_t width = 0;
    for (std::size_t line = header.count("ascii infos", "skiplines"); line < lines.size(); ++line) {
        task.check();
        const std::vector<std::string_view> cells = words(trimmed(lines[line]), separators);
        const std::size_t before = all.size();
        for (std::size_t c = skippedColumns; c < cells.size(); ++c) {
            const std::optional<double> value = parseDecimal(std::string(cells[c]));
            if (!value) {
                throw Error("Line " + std::to_string(line + 1) + " of the data file has " +
                            inQuotes(decodeLabel(cells[c])) + " among its numbers.");
            }
            all.push_back(*value);
        }
        width = width > 0 ? width : multiplexed ? gains.size() : all.size();
        if (all.size() > before && all.size() - before != width) {
            throw Error("Line " + std::to_string(line + 1) + " of the data file does not have " +
                        countText(static_cast<long long>(width), "number") + ".");
        }
        limits::require(all.size(), limits::values, "values");
    }
    recording.samples = std::ssize(all) / std::ssize(gains);
    if ((!multiplexed && all.size() != width * gains.size()) ||
        recording.samples < header.count("common infos", "datapoints")) {
        throw Error("The data file does not hold the channels and samples that the header promises.");
    }
    Grid<double> values(static_cast<int>(gains.size()), static_cast<int>(recording.samples));
    for (int c = 0; c < values.rows(); ++c) {
        for (int i = 0; i < values.columns(); ++i) {
            values(c, i) = gains[c] * all[multiplexed ? i * width + c : c * width + i];
        }
    }
    recording.read = memoryReader(std::move(values));
}

// Returns the samples that are marked as the time 0 of a segment.
std::vector<double> readMarkers(const Sections& markers, Recording& recording) {
    std::vector<double> zeros;
    for (const auto& [key, entry] : markers.entries("marker infos")) {
        const std::vector<std::string> fields = fieldsOf(entry, 4);
        const double sample = parseNumber(fields[2]).value_or(NAN) - 1;
        const double points = parseNumber(fields[3]).value_or(1);
        const bool lasts = points > 1 || sameIgnoringCase(fields[0], "bad interval");
        const std::string name =
            fields[0].empty() || fields[1].empty() ? fields[0] + fields[1] : fields[0] + "/" + fields[1];
        addMarker(recording, name, sample, lasts ? points / recording.rate : 0);
        if (sameIgnoringCase(fields[0], "time 0") && std::abs(sample) < 1e12) {
            zeros.push_back(sample);
        }
    }
    return zeros;
}

// An average is one epoch. Other segments stay end to end, each with an event at its time 0.
void applySegments(const Sections& header, const std::vector<double>& zeros, Recording& recording) {
    const bool segmented = !isOneOf(lowerCase(header.text("common infos", "segmentationtype")), {"", "notsegmented"});
    const long long length = segmented ? header.count("common infos", "segmentdatapoints") : 0;
    if (header.is("common infos", "averaged", "yes") && zeros.size() == 1) {
        const auto cause = std::ranges::find(recording.events, zeros.front(), &Event::sample);
        recording.events = {{cause == recording.events.end() ? "Time 0" : cause->name}};
        recording.epochLength = recording.samples;
        recording.epochStart = -zeros.front() / recording.rate;
        return;
    }
    if (length > 0 && recording.samples % length == 0) {
        addCutsEvery(length, recording);
    }
    std::set<double> marked;
    std::ranges::for_each(recording.events, [&](const Event& event) { marked.insert(event.sample); });
    for (const double zero : zeros) {
        if (marked.insert(zero).second) {
            recording.events.push_back({"Time 0", zero});
        }
    }
}

} // namespace

Recording readBrainVision(std::string_view headerBytes, const OpenCompanion& open, const Task& task) {
    const Sections header(headerBytes);
    const std::string dataType = lowerCase(header.text("common infos", "datatype"));
    if (dataType.find("frequency") != std::string::npos) {
        throw Error("The file holds spectra, not signals over time.");
    }
    if (dataType.find("complex") != std::string::npos) {
        throw Error("The file holds complex numbers. Export the signals themselves.");
    }
    Recording recording;
    std::vector<double> gains = readChannels(header, recording);
    recording.rate = 1e6 / parseDecimal(header.text("common infos", "samplinginterval")).value_or(0);
    const std::string dataName = header.text("common infos", "datafile");
    const std::optional<ByteSource> data = open(dataName);
    if (!data) {
        throw Error("Its data file, " + inQuotes(dataName) + ", is not in the same folder.");
    }
    const bool multiplexed = !header.is("common infos", "dataorientation", "vectorized");
    if (header.is("common infos", "dataformat", "binary") ||
        (header.text("common infos", "dataformat").empty() && !header.entries("binary infos").empty())) {
        readBinary(header, *data, multiplexed, std::move(gains), recording);
    } else {
        readText(header, *data, multiplexed, gains, recording, task);
    }
    std::vector<double> zeros;
    if (const std::string name = header.text("common infos", "markerfile"); !name.empty()) {
        if (const std::optional<ByteSource> markers = open(name)) {
            zeros = readMarkers(Sections(markers->readAll()), recording);
        } else {
            recording.notices.push_back("Its marker file, " + inQuotes(name) +
                                        ", is not in the same folder, so it has no events.");
        }
    }
    applySegments(header, zeros, recording);
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
