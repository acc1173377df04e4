#include "core/io/tables/statistics_files.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/byte_source.h"
#include "core/io/tables/date_cells.h"
#include "core/io/text_decoding.h"
#include "core/platform/child_process.h"

#include <QTemporaryFile>
#include <array>
#include <charconv>
#include <cmath>
#include <readstat.h>
#include <utility>

namespace flingbn {
namespace {

/// How a package stores a date or a time of day.
struct Clock {
    double secondsPerUnit = 0;    ///< 0 for a plain number.
    std::optional<double> origin; ///< In days from 1970; empty for a duration.
};

Clock clockOf(FileFormat package, const char* formatName) {
    constexpr double year1960 = -3653;
    constexpr double gregorianReform = -141'428;
    const std::string format = lowerCase(formatName != nullptr ? formatName : "");
    const auto startsWithAny = [&](std::initializer_list<const char*> starts) {
        return std::ranges::any_of(starts, [&](const char* start) { return format.starts_with(start); });
    };
    if (package == FileFormat::Stata) {
        return startsWithAny({"%td", "%-td", "%d", "%-d"}) ? Clock{secondsPerDay, year1960}
               : startsWithAny({"%tc", "%-tc"})            ? Clock{0.001, year1960}
                                                           : Clock{};
    }
    // A user's own format may start like a built-in one, as TIMEPT does, so the whole name counts, without its width.
    const std::string name = format.substr(0, format.find_last_not_of("0123456789.") + 1);
    if (isOneOf(name, {"time", "timeampm", "dtime", "mtime", "hhmm", "hour", "mmss", "tod", "e8601tm", "b8601tm",
                       "is8601tm", "nltime"})) {
        return {1};
    }
    if (package == FileFormat::Spss) {
        const bool date =
            isOneOf(name, {"date", "datetime", "adate", "edate", "sdate", "jdate", "moyr", "qyr", "wkyr", "ymdhms"});
        return date ? Clock{1, gregorianReform} : Clock{};
    }
    if (isOneOf(name, {"datetime", "dateampm", "mdyampm", "dtdate", "dtmonyy", "dtwkdatx"}) ||
        startsWithAny({"e8601dt", "b8601dt", "is8601dt", "e8601dn", "b8601dn", "e8601dz", "b8601dz", "nldatm"})) {
        return {1, year1960};
    }
    const bool date = isOneOf(name, {"date", "monyy", "yymon", "julian", "eurdfdd", "eurdfde"}) ||
                      startsWithAny({"ddmmyy", "mmddyy", "yymm", "mmyy", "yyq", "weekdat", "worddat", "e8601da",
                                     "b8601da", "is8601da", "nldate"});
    return date ? Clock{secondsPerDay, year1960} : Clock{};
}

std::string textOf(const char* text) {
    return composedText(decodeLabel(trimmed(text != nullptr ? text : "")));
}

// A float that was typed as 0.1 should not come back as 0.100000001490116.
double numberOf(const readstat_value_t& value) {
    if (readstat_value_type(value) != READSTAT_TYPE_FLOAT) {
        return readstat_double_value(value);
    }
    std::array<char, 32> text;
    const char* const end = std::to_chars(text.data(), text.data() + text.size(), readstat_float_value(value)).ptr;
    return parseNumber(std::string_view(text.data(), end)).value_or(missingValue);
}

struct Reading {
    FileFormat package;
    Table table;
    std::vector<Clock> clocks;
    std::vector<std::string> labelSetOfColumn;
    std::map<std::string, std::map<double, std::string>> labelSets;
    std::exception_ptr failure;

    void addVariable(readstat_variable_t* variable, const char* labelSet) {
        limits::require(table.columnCount() + 1, limits::columns, "columns");
        table.columns.emplace_back().name = textOf(readstat_variable_get_name(variable));
        clocks.push_back(clockOf(package, readstat_variable_get_format(variable)));
        labelSetOfColumn.push_back(textOf(labelSet));
    }

    void addValue(int row, readstat_variable_t* variable, const readstat_value_t& value) {
        while (table.rowCount() <= row) {
            limits::require((row + 1.0) * table.columnCount(), limits::values, "cells");
            table.lines.push_back(table.rowCount() + 1);
        }
        const int index = readstat_variable_get_index(variable);
        if (index >= table.columnCount() || readstat_value_is_missing(value, variable) != 0) {
            return;
        }
        Column& column = table.columns[index];
        std::string text;
        if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING) {
            text = textOf(readstat_string_value(value));
        } else if (const double number = numberOf(value); clocks[index].secondsPerUnit > 0) {
            const double seconds = number * clocks[index].secondsPerUnit;
            text = clocks[index].origin ? dateCell(*clocks[index].origin + seconds / secondsPerDay)
                                        : durationCell(seconds);
        } else if (std::isfinite(number)) {
            column.setNumber(row, number);
        }
        if (!text.empty()) {
            column.setText(row, text);
        }
    }
};

// Exceptions must not pass through the C library.
int guarded(void* context, const std::function<void(Reading&)>& work) {
    Reading& reading = *static_cast<Reading*>(context);
    try {
        work(reading);
        return READSTAT_HANDLER_OK;
    } catch (...) {
        reading.failure = std::current_exception();
        return READSTAT_HANDLER_ABORT;
    }
}

void setHandlers(readstat_parser_t* parser) {
    readstat_set_variable_handler(parser, [](int, readstat_variable_t* variable, const char* labels, void* context) {
        return guarded(context, [&](Reading& reading) { reading.addVariable(variable, labels); });
    });
    readstat_set_value_handler(
        parser, [](int row, readstat_variable_t* variable, readstat_value_t value, void* context) {
            return guarded(context, [&](Reading& reading) { reading.addValue(row, variable, value); });
        });
    readstat_set_value_label_handler(
        parser, [](const char* set, readstat_value_t value, const char* label, void* context) {
            return guarded(context, [&](Reading& reading) {
                if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_NUMERIC && std::isfinite(numberOf(value))) {
                    reading.labelSets[textOf(set)][numberOf(value)] = textOf(label);
                }
            });
        });
}

Table tableOfPackage(const InputFile& file, const InputSettings& settings) {
    const std::unique_ptr<readstat_parser_t, void (*)(readstat_parser_t*)> parser(readstat_parser_init(),
                                                                                  readstat_parser_free);
    setHandlers(parser.get());
    if (!settings.encoding.empty()) {
        readstat_set_file_character_encoding(parser.get(), settings.encoding.c_str());
    }
    const std::string name = lowerCase(file.path);
    const auto parse = file.format == FileFormat::Stata  ? readstat_parse_dta
                       : name.ends_with(".por")          ? readstat_parse_por
                       : file.format == FileFormat::Spss ? readstat_parse_sav
                       : name.ends_with(".xpt")          ? readstat_parse_xport
                                                         : readstat_parse_sas7bdat;
    Reading reading{file.format};
    readstat_error_t status = parse(parser.get(), file.path.c_str(), &reading);
    if (status == READSTAT_ERROR_BAD_TIMESTAMP_STRING && parse == readstat_parse_sav) {
        // SPSS in some languages writes a date of creation that ReadStat refuses. Nothing else depends on it.
        QTemporaryFile mended;
        const std::string bytes = ByteSource::ofFile(file.path).readAll().replace(92, 17, "01 Jan 0000:00:00");
        if (mended.open() && mended.write(bytes.data(), std::ssize(bytes)) == std::ssize(bytes) && mended.flush()) {
            status = parse(parser.get(), mended.fileName().toUtf8().constData(), &reading);
        }
    }
    if (reading.failure) {
        std::rethrow_exception(reading.failure);
    }
    if (status != READSTAT_OK) {
        throw Error(std::string("The file cannot be read: ") + readstat_error_message(status) + ".");
    }
    if (reading.table.rowCount() == 0) {
        throw Error("The file has no rows of data.");
    }
    for (int c = 0; c < reading.table.columnCount(); ++c) {
        reading.table.columns[c].valueLabels = reading.labelSets[reading.labelSetOfColumn[c]];
    }
    return std::move(reading.table);
}

Packet packedColumn(const Column& column, int rows) {
    Packet packet;
    packet.putText(column.name).put(column.valueLabels.size());
    for (const auto& [code, label] : column.valueLabels) {
        packet.put(code).putText(label);
    }
    for (int row = 0; row < rows; ++row) {
        const int text = column.textIndex(row);
        text < 0 ? packet.put('n').put(column.number(row)) : packet.put('t').putText(column.texts()[text]);
    }
    return packet;
}

Column unpackedColumn(Packet packet, std::vector<int>& lines, int rows) {
    Column column;
    column.name = packet.takeText();
    for (auto count = packet.take<std::size_t>(); count > 0; --count) {
        std::string& label = column.valueLabels[packet.take<double>()];
        label = packet.takeText();
    }
    for (int row = 0; row < rows; ++row) {
        if (packet.take<char>() == 't') {
            column.setText(row, packet.takeText());
        } else if (const auto number = packet.take<double>(); std::isfinite(number)) {
            column.setNumber(row, number);
        }
        lines.insert(lines.end(), row == std::ssize(lines) ? 1 : 0, row + 1);
    }
    return column;
}

} // namespace

TableFile readStatisticsFile(const InputFile& file, const InputSettings& settings, const Task& task) {
    constexpr int wholeTable = -1;
    ChildProcess child(ByteSource::ofFile(file.path).size(), [&, held = Table()](Packet& question) mutable {
        if (const int column = question.take<int>(); column != wholeTable) {
            return packedColumn(std::exchange(held.columns.at(column), {}), held.rowCount());
        }
        held = tableOfPackage(file, settings);
        return Packet().put(held.rowCount()).put(held.columnCount());
    });
    Packet shape = child.ask(Packet().put(wholeTable), task);
    const int rows = shape.take<int>();
    const int columns = shape.take<int>();
    Table table;
    for (int c = 0; c < columns; ++c) {
        task.report(1.0 * c / columns, "Reading columns");
        table.columns.push_back(unpackedColumn(child.ask(Packet().put(c), task), table.lines, rows));
    }
    return {std::move(table)};
}

} // namespace flingbn
