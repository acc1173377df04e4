#include "core/import/recordings/table_recording.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/data/electrodes.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/row_times.h"
#include "core/io/recordings/signals.h"
#include "core/io/tables/delimited.h"
#include "core/io/tables/read_tables.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr long long headBytes = 1 << 16;

std::string headOf(const InputFile& file) {
    if (file.format != FileFormat::Delimited) {
        return {};
    }
    const ByteSource source = ByteSource::ofFile(file.path);
    return source.read(0, std::min(source.size(), headBytes));
}

// "%Sample Rate = 250 Hz", "# Rate =,300" or "sampling rate:eeg_128;mot_64", in a line above the header.
double statedRate(std::string_view head) {
    for (const std::string_view line : words(head.substr(0, 4096), "\r\n")) {
        const std::string lower = lowerCase(line);
        if (!lower.starts_with('%') && !lower.starts_with('#') && !lower.starts_with("title:")) {
            break;
        }
        for (const std::string_view key : {"sample rate", "sampling rate", "sample_rate", "sampling_rate",
                                           "sample_frequency", "sampling frequency", "sampling:", "# rate"}) {
            const std::size_t at = lower.find(key);
            if (const std::size_t digit = lower.find_first_of("0123456789", at);
                digit != std::string::npos && digit < at + 40) {
                return parseNumber(lower.substr(digit, lower.find_first_not_of("0123456789.", digit) - digit))
                    .value_or(0);
            }
        }
    }
    return 0;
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

int clockColumn(const Table& table, const InputSettings& settings) {
    if (!settings.time.empty()) {
        return table.require(settings.time);
    }
    const auto found = std::ranges::find_if(table.columns, [](const Column& column) {
        return axisNamed(column.name).name == "Time" || nameKey(column.name).starts_with("timestamp") ||
               nameKey(column.name).ends_with("timestamp") || holdsDatesOrClocks(column);
    });
    return found == table.columns.end() ? -1 : static_cast<int>(found - table.columns.begin());
}

std::vector<double> secondsOf(const Table& table, int column, const std::vector<int>& rows,
                              const InputSettings& settings) {
    const RowTimes times = readTimes(table, {column}, settings);
    const double first = times.ofRow[rows.front()];
    const double perSecond = times.dates || times.clocks ? 1 : first > 1e14 ? 1e6 : times.axis.unit == "ms" ? 1e3 : 1;
    std::vector<double> seconds;
    for (const int row : rows) {
        seconds.push_back(times.ofRow[row] / perSecond);
        if (!std::isfinite(seconds.back())) {
            throw Error("There is no time on " + table.place(row) + ".");
        }
    }
    return seconds;
}

// Stamps jitter, or are shared by the samples of a packet, so only a long silence counts as a gap.
double rateOfStamps(const std::vector<double>& seconds, Recording& recording) {
    const double usualStep = std::abs(seconds.back() - seconds.front()) / seconds.size();
    double lasted = 0;
    double steps = 0;
    for (std::size_t i = 1; i < seconds.size(); ++i) {
        if (const double step = seconds[i] - seconds[i - 1]; std::abs(step) > 0.5 + 1.5 * usualStep) {
            addMarker(recording, "boundary", i, 0);
        } else {
            lasted += step;
            ++steps;
        }
    }
    if (!recording.gaps.empty()) {
        recording.notices.push_back("Its times jump in " + countText(std::ssize(recording.gaps), "place") +
                                    ", where it was cut.");
    }
    return lasted > 0 ? steps / lasted : 0;
}

double usualRate(double measured) {
    for (const double rate : {125, 128, 160, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048}) {
        if (std::abs(measured / rate - 1) < 0.005) {
            return rate;
        }
    }
    return std::abs(measured - std::round(measured)) < 1e-3 * measured ? std::round(measured) : measured;
}

void setRate(const Table& table, int clock, const std::vector<int>& rows, double stated, const InputSettings& settings,
             Recording& recording) {
    const std::vector<double> seconds = clock < 0 ? std::vector<double>() : secondsOf(table, clock, rows, settings);
    const double measured = clock < 0 ? 0 : rateOfStamps(seconds, recording);
    recording.rate = settings.rate.value_or(stated > 0 ? stated : usualRate(measured));
    if (!(recording.rate > 0)) {
        throw Error("This is a recording with no column of times. Give its sampling rate" + flagHint("--rate") + ".");
    }
    if (!settings.rate && stated <= 0) {
        recording.notices.push_back("Read as a recording at " + significantText(recording.rate, 6) +
                                    " Hz, going by the column " + inQuotes(table.columns[clock].name) +
                                    ". Another rate can be given" + flagHint("--rate") + ".");
    } else if (!settings.rate && measured > 0 && std::abs(measured / stated - 1) > 0.02) {
        recording.notices.push_back("Its stated rate, " + significantText(stated, 6) +
                                    " Hz, was used, but its times show " + significantText(measured, 4) +
                                    " Hz. Samples may have been lost.");
    }
    if (clock >= 0 && seconds.front() < 1 && seconds.front() > -60) {
        recording.epochStart = std::round(seconds.front() * recording.rate) / recording.rate;
    }
}

bool holdsMarkerTexts(const Column& column) {
    return (namesTriggers(channelName(column.name)) ||
            isOneOf(nameKey(column.name), {"elements", "annotation", "annotations"})) &&
           std::ranges::any_of(column.texts(), [](const std::string& text) { return !meansMissing(text, {}); });
}

// A marker on a row of its own belongs to the next sample.
void addTextMarkers(const Table& table, const Column& column, const std::vector<int>& rows, Recording& recording) {
    for (int row = 0; row < table.rowCount(); ++row) {
        if (const std::string text = column.display(row);
            !meansMissing(text, {}) && text != "0" && (row == 0 || text != column.display(row - 1))) {
            addMarker(recording, text, std::ranges::lower_bound(rows, row) - rows.begin(), 0);
        }
    }
}

// Old exports of OpenBCI and Emotiv have no row of names.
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

} // namespace

bool holdsRecording(const InputFile& file, const InputSettings& settings) {
    if (settings.tableKind != TableKind::Guess) {
        return settings.tableKind == TableKind::Recording;
    }
    if (!isOneOf(settings.subject, {"", "file", "folder"}) || !settings.nameColumn.empty() ||
        settings.time == "header") {
        return false;
    }
    const bool asked =
        settings.rate || settings.segment || settings.epoch || !settings.events.empty() || !settings.eventsFrom.empty();
    std::string head = headOf(file);
    std::vector<std::string> names;
    try {
        head.resize(std::ssize(head) < headBytes ? head.size() : head.rfind('\n') + 1);
        names = namesOf(readDelimited(withHeader(head), settings).table.columns);
    } catch (const Error&) {
        return asked; // reading it whole will name the fault, if there is one
    }
    if (settings.subject.empty() &&
        std::ranges::any_of(names, [](const auto& name) { return subjectHeaderRank(name) > 1; })) {
        return false;
    }
    if (!asked && std::ranges::any_of(names, namesGroups)) {
        return false;
    }
    const auto ofHeadset = [](const std::string& name) {
        return namesTriggers(name) || nameKey(name).starts_with("timestamp");
    };
    const auto electrodes = std::ranges::count_if(names, isElectrode);
    const bool distinct = std::ranges::any_of(names, [](const std::string& name) { // "T1" and "C3" could be anything
        return isElectrode(name) && std::ranges::count_if(name, isLetter) > 1;
    });
    return asked || statedRate(head) > 0 ||
           (electrodes >= 2 && distinct && (std::ranges::any_of(names, ofHeadset) || electrodes == std::ssize(names)));
}

Recording recordingOfTable(TableFile file, double statedRate, const InputSettings& settings) {
    const Table& table = file.table;
    const int clock = clockColumn(table, settings);
    const bool anyElectrode = std::ranges::any_of(table.columns, isElectrode, &Column::name);
    Recording recording;
    std::vector<Measurements> columns;
    for (const Column& column : table.columns) {
        if (&column - table.columns.data() != clock && !holdsDatesOrClocks(column) && !holdsMarkerTexts(column) &&
            !column.empty()) {
            addChannel(recording, channelName(column.name), "");
            Channel& channel = recording.channels.back();
            channel.eeg = anyElectrode ? isElectrode(column.name) : channel.eeg;
            columns.emplace_back(column, settings.missingCodes);
        }
    }
    std::vector<int> rows;
    for (int row = 0; row < table.rowCount(); ++row) {
        bool sample = false;
        for (std::size_t c = 0; c < columns.size(); ++c) {
            if (recording.channels[c].eeg && columns[c].kind(row) == Measurements::Kind::Text) {
                throw Error(inQuotes(columns[c].column().name) + " has the text " +
                            inQuotes(columns[c].column().display(row)) + " among its samples, on " + table.place(row) +
                            ".");
            }
            sample = sample || !std::isnan(columns[c].value(row));
        }
        rows.insert(rows.end(), sample ? 1 : 0, row);
    }
    if (rows.size() < 2) {
        throw Error("The table holds no samples.");
    }
    recording.samples = std::ssize(rows);
    setRate(table, clock, rows, statedRate, settings, recording);
    Grid<double> values(static_cast<int>(columns.size()), static_cast<int>(rows.size()));
    for (int c = 0; c < values.rows(); ++c) {
        std::ranges::transform(rows, values.row(c).begin(), [&](int row) { return columns[c].value(row); });
    }
    recording.read = memoryReader(std::move(values));
    for (const Column& column : table.columns) {
        if (holdsMarkerTexts(column)) {
            addTextMarkers(table, column, rows, recording);
        }
    }
    recording.notices.insert(recording.notices.end(), file.notices.begin(), file.notices.end());
    finishRecording(recording);
    return recording;
}

Recording readTableRecording(const InputFile& file, const InputSettings& settings, const Task& task) {
    const std::string head = headOf(file);
    return recordingOfTable(withHeader(head) != head
                                ? readDelimited(withHeader(ByteSource::ofFile(file.path).readAll()), settings, task)
                                : chosenSheet(openBook(file, settings, task), settings.sheet).read(),
                            statedRate(head), settings);
}

} // namespace flingbn
