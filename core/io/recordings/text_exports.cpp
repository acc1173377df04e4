#include "core/io/recordings/text_exports.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/named_rows.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

constexpr std::size_t leastSamplesInRow = 8;

struct ChannelRow {
    std::string label;
    std::vector<double> values; ///< NaN for a cell that is no number.
};

// Commas separate cells only where nothing else does; otherwise they are decimal marks.
std::vector<ChannelRow> labelledRows(std::string_view text) {
    std::vector<ChannelRow> rows;
    for (const std::string_view line : words(text, "\r\n")) {
        std::vector<std::string_view> cells = words(line, "\t; \"");
        if (cells.size() < leastSamplesInRow || cells[1].ends_with(',')) {
            cells = words(line, "\t;, \"");
        }
        ChannelRow row;
        for (const std::string_view cell : cells) {
            if (const double number = typedNumber(cell);
                std::isnan(number) && row.values.empty() && !sameIgnoringCase(cell, "nan")) {
                row.label.append(row.label.empty() ? "" : " ").append(cell);
            } else {
                row.values.push_back(number);
            }
        }
        if (!cells.empty()) {
            limits::require(rows.size(), limits::variables, "rows of channels");
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

bool isRowOfTimes(const ChannelRow& row) {
    const std::string key = nameKey(row.label);
    return key.empty() || key.starts_with("time") || key.starts_with("latenc") || key.starts_with("chan") ||
           isOneOf(key, {"ms", "electrode", "label"});
}

} // namespace

// "%Sample Rate = 250 Hz", "# Rate =,300", "sampling rate:eeg_128;mot_64" or "Sampling Period[s],0.1"
double statedRate(std::string_view head, bool inAnyLine) {
    for (const std::string_view line : words(head.substr(0, inAnyLine ? 16'384 : 4096), "\r\n")) {
        const std::string lower = lowerCase(line);
        if (!inAnyLine && !lower.starts_with('%') && !lower.starts_with('#') && !lower.starts_with("title:")) {
            break;
        }
        for (const std::string_view key :
             {"sample rate", "sampling rate", "sample_rate", "sampling_rate", "sample_frequency", "sampling frequency",
              "sampling:", "# rate", "sampling period[s]"}) {
            const std::size_t at = lower.find(key);
            if (const std::size_t digit = lower.find_first_of("0123456789", at);
                digit != std::string::npos && digit < at + 40 &&
                (!inAnyLine || words(lower, ",;\t").size() < 5 || !isLetter(lower[0]))) {
                const char* const letters =
                    lower.find_first_of(";\t") == std::string::npos ? "0123456789." : "0123456789.,";
                const double number = typedNumber(lower.substr(digit, lower.find_first_not_of(letters, digit) - digit));
                return !(number > 0) ? 0 : key.ends_with("[s]") ? 1 / number : number;
            }
        }
    }
    return 0;
}

std::string withHeader(std::string text) {
    const std::size_t labels =
        text.starts_with("title:") ? text.substr(0, text.find('\n')).find("labels:") : std::string::npos;
    if (labels != std::string::npos) {
        std::string names = text.substr(labels + 7, text.find_first_of(",\r\n", labels) - labels - 7);
        std::ranges::replace(names, ' ', ',');
        return text.replace(0, text.find('\n'), names);
    }
    std::size_t start = 0;
    while (text.starts_with("%OpenBCI") && text[start] == '%' && text.find('\n', start) != std::string::npos) {
        start = text.find('\n', start) + 1;
    }
    if (start > 0 && isDigit(text[start])) {
        const auto fields =
            std::ssize(split(std::string_view(text).substr(start, text.find('\n', start) - start), ','));
        const long long channels = fields > 19 ? 16 : fields > 11 ? 8 : 4;
        std::string names = "Sample Index";
        for (long long field = 1; field < fields; ++field) {
            names.append(field <= channels ? ",EXG Channel " : ",Aux ").append(std::to_string(field - 1));
        }
        text.insert(start, names + "\n");
    }
    return text;
}

// Emotiv writes "EEG.AF3", and Mind Monitor "RAW_TP9".
std::string channelName(const std::string& header) {
    const bool prefixed =
        header.size() > 4 && isOneOf(lowerCase(header.substr(0, 4)), {"eeg.", "raw_"}) && nameKey(header) != "rawcq";
    return prefixed ? header.substr(4) : header;
}

bool isElectrode(const std::string& header) {
    const std::string name = channelName(header);
    return standardPositions({&name, 1}).front() || nameKey(header).starts_with("exgchannel");
}

bool isSurelyElectrode(const std::string& header) {
    return isElectrode(header) && std::ranges::count_if(header, isLetter) > 1;
}

bool holdsChannelRows(std::string_view head) {
    // A few dozen lines tell, and the last may be cut off.
    std::size_t end = 0;
    for (int line = 0; line < 64 && end < head.size(); ++line) {
        end = std::min(head.find_first_of("\r\n", end), head.size() - 1) + 1;
    }
    const std::vector<ChannelRow> rows = labelledRows(head.substr(0, end));
    if (rows.size() < 2 || rows.front().values.size() < leastSamplesInRow) {
        return false;
    }
    std::set<std::string> labels;
    for (const ChannelRow& row : std::span(rows).subspan(isRowOfTimes(rows.front()) ? 1 : 0)) {
        if (!labels.insert(row.label).second) {
            return false;
        }
    }
    return (isRowOfTimes(rows.front()) || isElectrode(rows.front().label)) &&
           2 * std::ranges::count_if(labels, isElectrode) >= std::ssize(labels) &&
           std::ranges::any_of(labels, isSurelyElectrode);
}

Recording readChannelRows(std::string_view text, std::optional<double> rate) {
    const std::vector<ChannelRow> all = labelledRows(text);
    if (all.size() < 2 || all.front().values.size() < 2) {
        throw Error("The table holds no samples.");
    }
    const bool timed = isRowOfTimes(all.front());
    const std::span<const ChannelRow> rows = std::span(all).subspan(timed ? 1 : 0);
    const std::vector<double>& first = all.front().values;
    Recording recording;
    recording.samples = recording.epochLength = std::ssize(first);
    limits::require(1.0 * rows.size() * first.size(), limits::values, "values");
    Grid<double> values(static_cast<int>(rows.size()), static_cast<int>(first.size()));
    for (int c = 0; c < values.rows(); ++c) {
        if (rows[c].values.size() != first.size()) {
            throw Error("The row of " + inQuotes(rows[c].label) + " has " +
                        countText(std::ssize(rows[c].values), "value") + ", but the first row has " +
                        std::to_string(first.size()) + ".");
        }
        addChannel(recording, rows[c].label, "");
        std::ranges::copy(rows[c].values, values.row(c).begin());
    }
    if (timed) {
        const double step = (first.back() - first.front()) / (first.size() - 1);
        for (std::size_t i = 0; i < first.size(); ++i) {
            if (!(std::abs(first[i] - first.front() - i * step) < step / 2)) {
                throw Error("The times in its first row do not rise evenly.");
            }
        }
        const double perSecond = step < 0.05 ? 1 : 1000; // no EEG has fewer than 20 samples a second, or over 20,000
        const double measured = perSecond / step;
        recording.rate = rate.value_or(
            std::abs(measured - std::round(measured)) < 1e-3 * measured ? std::round(measured) : measured);
        recording.epochStart = first.front() / perSecond;
        recording.notices.push_back(std::string("Read as an average with a row for each channel, and times in ") +
                                    (perSecond == 1 ? "seconds." : "milliseconds."));
    } else if (rate) {
        recording.rate = *rate;
        recording.notices.emplace_back(
            "Read as an average with a row for each channel. It gives no times, so its first sample is at 0.");
    } else {
        throw Error("This is an average with a row for each channel, and no times. Give its sampling rate" +
                    flagHint("--rate") + ".");
    }
    recording.averaged = true;
    recording.events.push_back({"average"});
    recording.read = memoryReader(std::move(values));
    finishRecording(recording);
    return recording;
}

} // namespace flingbn
