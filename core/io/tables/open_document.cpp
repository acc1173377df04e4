#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/book.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/sheet_xml.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

// "PT08H30M00S"
std::string durationText(const std::string& text) {
    const std::vector<std::string_view> parts = words(text, "-PTHMS");
    const auto part = [&](std::size_t i) { return parts.size() == 3 ? parseNumber(parts[i]).value_or(NAN) : NAN; };
    return durationCell((text.starts_with('-') ? -1 : 1) * (3600 * part(0) + 60 * part(1) + part(2)));
}

std::pair<std::string, double> readCell(SheetXml& xml) {
    const std::string type = xml.attribute(u"value-type");
    std::pair<std::string, double> cell = {type == "date"      ? xml.attribute(u"date-value")
                                           : type == "time"    ? durationText(xml.attribute(u"time-value"))
                                           : type == "boolean" ? (xml.attribute(u"boolean-value") == "true" ? "1" : "0")
                                                               : "",
                                           parseNumber(xml.attribute(u"value")).value_or(missingValue)};
    std::string shown;
    while (xml.readNextStartElement()) {
        if (xml.name() == u"p") {
            shown.append(shown.empty() ? "" : " ")
                .append(xml.readElementText(QXmlStreamReader::IncludeChildElements).toStdString());
        } else {
            xml.skipCurrentElement(); // comments too
        }
    }
    // A formula that failed is stored as 0, and only its text says otherwise.
    const bool failed = (shown.starts_with('#') && !shown.starts_with("##")) || shown.starts_with("Err:");
    return (cell.first.empty() && std::isnan(cell.second)) || (failed && !(std::abs(cell.second) > 0))
               ? std::pair(shown, missingValue)
               : cell;
}

// Equal cells and rows are stored once with a count, which for empty ones runs to the sheet's very edge.
HeldRow readRow(SheetXml& xml) {
    HeldRow row;
    for (long long column = 0; xml.readNextStartElement();) {
        const int count = std::max(1, xml.integer(u"number-columns-repeated"));
        if (const auto cell = readCell(xml); !cell.first.empty() || !std::isnan(cell.second)) {
            limits::require(column + count, limits::columns, "columns");
            row.cells.resize(column, {{}, missingValue});
            row.cells.insert(row.cells.end(), count, cell);
        }
        column += count;
    }
    return row;
}

} // namespace

Book readOpenDocument(const std::string& content, const InputSettings& settings, const Task& task) {
    Book book;
    double cells = 0;
    std::string style;
    std::set<std::string> hiddenStyles;
    for (SheetXml xml(content); xml.nextStart();) {
        if (xml.name() == u"style") {
            style = xml.attribute(u"name");
        } else if (xml.name() == u"table-properties" && xml.attribute(u"display") == "false") {
            hiddenStyles.insert(style);
        }
        if (xml.name() != u"table") {
            continue;
        }
        std::string name = xml.attribute(u"name");
        const bool hidden = hiddenStyles.contains(xml.attribute(u"style-name"));
        std::vector<HeldRow> rows;
        for (long long line = 1; xml.nextStart(u"table");) {
            if (xml.name() == u"table-row") {
                task.check();
                const int count = std::max(1, xml.integer(u"number-rows-repeated"));
                HeldRow row = readRow(xml);
                limits::require(cells += 1.0 * count * row.cells.size(), limits::values / 10, "cells",
                                "Save the sheet as CSV.");
                for (int i = 0; i < count && !row.cells.empty(); ++i) {
                    row.line = static_cast<int>(std::min(line + i, 1LL << 30));
                    rows.push_back(row);
                }
                line += count;
            }
        }
        book.sheets.push_back(sheetOfRows(std::move(name), std::move(rows), settings));
        book.sheets.back().hidden = hidden;
    }
    return book;
}

} // namespace flingbn
