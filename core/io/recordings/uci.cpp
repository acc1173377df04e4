#include "core/io/recordings/uci.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/text_decoding.h"

#include <cmath>

namespace flingbn {
namespace {

// The comment lines are "# co2a0000370.rd", "# 3.906000 msecs uV" and "# S2 nomatch, trial 1", among others.
void readComment(const std::string& line, Recording& recording) {
    const std::vector<std::string_view> parts = words(line, " \t#");
    if (parts.size() == 1 && parts[0].ends_with(".rd")) {
        recording.person = parts[0].substr(0, parts[0].size() - 3);
    } else if (parts.size() == 3 && parts[1] == "msecs") {
        // The step is rounded: 3.906 stands for 256 Hz.
        const double rate = 1000 / parseNumber(parts[0]).value_or(0);
        recording.rate = std::abs(rate - std::round(rate)) < 2e-4 * rate ? std::round(rate) : rate;
    } else if (const std::size_t comma = line.find(", trial"); comma != std::string::npos) {
        recording.events = {{std::string(trimmed(std::string_view(line).substr(1, comma - 1)))}};
    }
}

} // namespace

Recording readUciTrial(std::string_view text) {
    Recording recording;
    std::vector<double> values;
    std::string_view channel;
    long long sample = 0;
    const auto requireFullChannel = [&] {
        if (sample != recording.samples) {
            throw Error("The channel " + inQuotes(recording.channels.back().name) + " has " +
                        countText(sample, "sample") + ", not " + std::to_string(recording.samples) +
                        ". The file is damaged.");
        }
    };
    for (int number = 1; !text.empty(); ++number) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (line = trimmed(line); line.empty() || line.starts_with('#')) {
            readComment(decodeLabel(line), recording);
            continue;
        }
        std::array<std::string_view, 4> fields; // trial, channel, sample, value
        for (std::string_view& field : fields) {
            field = {line.begin(), std::ranges::find_if(line, [](char c) { return c == ' ' || c == '\t'; })};
            line = trimmed(line.substr(field.size()));
        }
        if (fields[1] != channel) {
            requireFullChannel();
            channel = fields[1];
            addChannel(recording, decodeLabel(channel), "uV");
            sample = 0;
        }
        const std::optional<double> value = parseNumber(fields[3]);
        if (!value || parseNumber(fields[2]) != sample++) {
            throw Error("Line " + std::to_string(number) +
                        " is not the next sample of a UCI EEG trial. The file is damaged.");
        }
        values.push_back(*value);
        recording.samples = recording.channels.size() == 1 ? sample : recording.samples;
    }
    if (values.empty()) {
        throw NoSignals("The trial holds no samples, as is so for a few in the UCI EEG Database.");
    }
    requireFullChannel();
    recording.epochLength = recording.samples;
    recording.events.resize(1, {"trial"});
    if (const char letter = recording.person.size() > 3 ? recording.person[3] : ' '; letter == 'a' || letter == 'c') {
        recording.attributes.push_back({"group", letter == 'a' ? "alcoholic" : "control"});
    }
    finishRecording(recording);
    Grid<double> grid(static_cast<int>(recording.channels.size()), static_cast<int>(recording.samples));
    std::ranges::copy(values, grid.values().begin());
    recording.read = memoryReader(std::move(grid));
    return recording;
}

} // namespace flingbn
