#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/book.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/r_values.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace flingbn {
namespace {

// Whole numbers that a double cannot hold are ids, and stay exact as text.
void setWideIntegers(Column& column, std::span<const double> stored) {
    for (int row = 0; row < std::ssize(stored); ++row) {
        if (const auto number = std::bit_cast<std::int64_t>(stored[row]); number != INT64_MIN) {
            std::abs(number) < 1'000'000'000'000'000 ? column.setNumber(row, static_cast<double>(number))
                                                     : column.setText(row, std::to_string(number));
        }
    }
}

Column columnOfVector(const RValue& vector) {
    Column column;
    for (int row = 0; row < std::ssize(vector.texts); ++row) {
        if (const std::string_view text = trimmed(vector.texts[row]); !text.empty()) {
            column.setText(row, text);
        }
    }
    if (vector.inherits("integer64")) {
        setWideIntegers(column, vector.numbers);
        return column;
    }
    const std::vector<std::string>& levels = vector.attribute("levels").texts;
    const double perDay = vector.inherits("Date") ? 1 : vector.inherits("POSIXct") ? secondsPerDay : 0;
    const bool clock = vector.inherits("hms") || vector.inherits("ITime");
    for (int row = 0; row < std::ssize(vector.numbers); ++row) {
        const double number = vector.numbers[row];
        if (!std::isfinite(number)) {
            continue;
        }
        if (levels.empty() && perDay == 0 && !clock) {
            column.setNumber(row, number);
        } else if (const std::string text = perDay > 0 ? dateCell(number / perDay)
                                            : clock    ? durationCell(number)
                                            : number >= 1 && number <= levels.size()
                                                ? levels[static_cast<std::size_t>(number) - 1]
                                                : "";
                   !text.empty()) {
            column.setText(row, text);
        }
    }
    // The haven package keeps the labels of SPSS and Stata.
    const RValue& codes = vector.attribute("labels");
    const std::vector<std::string>& labels = codes.attribute("names").texts;
    for (std::size_t i = 0; i < std::min(codes.numbers.size(), labels.size()); ++i) {
        if (std::isfinite(codes.numbers[i])) {
            column.valueLabels[codes.numbers[i]] = labels[i];
        }
    }
    const std::vector<std::string>& units = vector.attribute("units").texts;
    column.unit = units.size() == 1 && !clock ? units.front() : "";
    return column;
}

// Row numbers are usually kept as NA and their count, of either sign.
std::size_t rowsOfFrame(const RValue& frame) {
    const RValue& names = frame.attribute("row.names");
    const bool counted = names.numbers.size() == 2 && std::isnan(names.numbers[0]) && std::abs(names.numbers[1]) < 1e12;
    return counted ? static_cast<std::size_t>(std::abs(names.numbers[1])) : names.numbers.size() + names.texts.size();
}

TableFile tableOfFrame(const RValue& frame) {
    const std::size_t rows = rowsOfFrame(frame);
    limits::require(frame.items.size(), limits::columns, "columns");
    limits::require(1.0 * rows * frame.items.size(), limits::values, "cells");
    std::vector<std::string> names = frame.attribute("names").texts;
    names.resize(frame.items.size());
    std::ranges::replace(names, std::string(), std::string("(unnamed)"));
    makeUnique(names);
    TableFile file;
    std::vector<std::string> skipped;
    for (std::size_t c = 0; c < names.size(); ++c) {
        if (const RValue& vector = frame.items[c]; vector.numbers.size() + vector.texts.size() == rows) {
            file.table.columns.push_back(columnOfVector(vector));
            file.table.columns.back().name = names[c];
        } else {
            skipped.push_back(names[c]);
        }
    }
    if (rows == 0 || file.table.columns.empty()) {
        throw Error("The data frame has no rows of data.");
    }
    if (!skipped.empty()) {
        file.notices.push_back("Skipped as lists or matrices, not plain columns: " + fullList(skipped) + ".");
    }
    file.table.lines.resize(rows);
    std::iota(file.table.lines.begin(), file.table.lines.end(), 1);
    return file;
}

// Data frames may stand in lists, as split() leaves them.
void addFrames(const std::shared_ptr<const RValue>& root, const RValue& value, const std::string& name, int depth,
               Book& book) {
    if (value.inherits("data.frame")) {
        book.sheets.push_back(
            {name, false, rowsOfFrame(value) * value.items.size(), [root, &value] { return tableOfFrame(value); }});
        return;
    }
    const std::vector<std::string>& names = value.attribute("names").texts;
    for (std::size_t i = 0; i < value.items.size() && depth > 0 && value.attribute("class").texts.empty(); ++i) {
        const std::string& own = i < names.size() ? names[i] : value.items[i].name;
        addFrames(root, value.items[i], own.empty() ? std::to_string(i + 1) : own, depth - 1, book);
    }
}

} // namespace

Book readRData(std::string bytes, const Task& task) {
    const auto root = std::make_shared<const RValue>(readRValue(std::move(bytes), task));
    Book book;
    addFrames(root, *root, {}, 2, book);
    if (book.sheets.empty()) {
        throw Error("This R file holds no data frame. Save the table as one, or as xlsx or CSV.");
    }
    return book;
}

} // namespace flingbn
