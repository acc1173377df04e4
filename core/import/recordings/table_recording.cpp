#include "core/import/recordings/table_recording.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/layout.h"
#include "core/import/tables/row_times.h"
#include "core/io/recordings/stamps.h"
#include "core/io/recordings/text_exports.h"
#include "core/io/tables/dates.h"
#include "core/io/tables/delimited.h"
#include "core/io/tables/read_tables.h"
#include "core/io/tables/row_dates.h"
#include "core/io/tables/time_label.h"
#include "core/io/text_decoding.h"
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
    const long long mark = source.size() > 3 && source.read(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
    return source.read(mark, std::min(source.size() - mark, headBytes));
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

void setRate(const Table& table, int clock, const std::vector<int>& rows, double stated, const InputSettings& settings,
             Recording& recording) {
    const std::vector<double> seconds = clock < 0 ? std::vector<double>() : secondsOf(table, clock, rows, settings);
    const std::vector<long long> gaps = stampGaps(seconds);
    std::ranges::for_each(gaps, [&](long long gap) { addMarker(recording, "boundary", gap, 0); });
    if (!gaps.empty()) {
        recording.notices.push_back("Its times jump in " + countText(std::ssize(gaps), "place") +
                                    ", where it was cut.");
    }
    const double measured = clock < 0 ? 0 : rateOfStamps(seconds, gaps);
    recording.rate = settings.rate.value_or(stated > 0 ? stated : measured);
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

// Days of a glucose monitor are a table's. As a recording, with lengths in seconds, they would give no curves.
bool isTooSlowFor(double seconds, const Table& table, const Column& column) {
    // Neighbours are mostly on one day, so the order of day and month does not matter.
    long long balance = 0;
    double before = NAN;
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::string text = column.display(row);
        const std::vector<double> stamp = numbersAsDates(std::vector{column.number(row)}, column.name);
        const double time =
            dateSeconds(text, DateOrder::DayFirst)
                .value_or(dateSeconds(text, DateOrder::MonthFirst)
                              .value_or(clockSeconds(text).value_or(stamp.empty() ? NAN : stamp.front())));
        balance += 2 * std::abs(time - before) > seconds ? 1 : -1;
        before = time;
    }
    return balance > 0 || secondsPerUnit(timeUnitOf(axisNamed(column.name).unit)) > 1;
}

bool isTooSlowFor(double seconds, const Table& table, const InputSettings& settings) {
    const bool hasClock = clockColumn(table, settings) >= 0;
    return std::ranges::any_of(table.columns, [&](const Column& column) {
        return hasClock ? timeRank(column) >= CountsVisits && isTooSlowFor(seconds, table, column)
                        : timeRank(column) >= HoldsTimes || nameKey(column.name) == "date";
    });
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
    const bool timed = settings.rate || settings.epoch || !settings.events.empty() || !settings.eventsFrom.empty();
    const bool asked = timed || settings.segment;
    std::string head = headOf(file);
    if (holdsChannelRows(head)) {
        return true;
    }
    Table table;
    try {
        head.resize(std::ssize(head) < headBytes ? head.size() : head.rfind('\n') + 1);
        table = file.format == FileFormat::Delimited || !asked
                    ? readDelimited(withHeader(head), settings).table
                    : chosenSheet(openBook(file, settings, {}), settings.sheet).read().table;
        if (settings.segment && !timed && isTooSlowFor(*settings.segment, table, settings)) {
            return false;
        }
    } catch (const Error&) {
        return asked &&
               settings.time.find('+') == std::string::npos; // reading it whole will name the fault, if there is one
    }
    const std::vector<std::string> names = namesOf(table.columns);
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
    const bool distinct = std::ranges::any_of(names, isSurelyElectrode);
    return asked || statedRate(head, false) > 0 ||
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
            channel.eeg = anyElectrode
                              ? isElectrode(column.name)
                              : channel.eeg && !numbersRows(table, static_cast<int>(&column - table.columns.data()));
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
    if (holdsChannelRows(head)) {
        return readChannelRows(decodeText(ByteSource::ofFile(file.path).readAll(), settings.encoding).text,
                               settings.rate);
    }
    return recordingOfTable(withHeader(head) != head
                                ? readDelimited(withHeader(ByteSource::ofFile(file.path).readAll()), settings, task)
                                : chosenSheet(openBook(file, settings, task), settings.sheet).read(),
                            statedRate(head, true), settings);
}

} // namespace flingbn
