#include "core/io/tables/table_builder.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/csv_field.h"
#include "core/io/tables/cell_numbers.h"
#include "core/io/text_decoding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

constexpr std::size_t rowsToHold = 250;
constexpr std::array<std::string_view, 8> summaryWords = {"total", "totals",  "grand total", "sum",
                                                          "mean",  "average", "median",      "sd"};

bool isFilled(const TableBuilder::Cell& cell) {
    return !std::isnan(cell.number) || !trimmed(cell.text).empty();
}

} // namespace

void TableBuilder::addRow(int line, std::span<const Cell> cells) {
    while (!cells.empty() && !isFilled(cells.back())) {
        cells = cells.first(cells.size() - 1);
    }
    if (cells.empty() || line < settings_.headerLine.value_or(0)) {
        return;
    }
    if (!file_.table.columns.empty()) {
        take(line, cells);
        return;
    }
    hold(line, cells);
    if (held_.size() == rowsToHold) {
        startTable();
    }
}

// A row headed "Total" or the like, or a footnote: words where other rows have an id, and no numbers.
bool TableBuilder::closesTable(std::span<const Cell> cells) const {
    const std::string_view first = trimmed(cells.front().text);
    const auto heads = [&](std::string_view word) { return sameIgnoringCase(first, word); };
    if (std::ranges::any_of(summaryWords, heads)) {
        return std::ranges::none_of(held_, [&](const HeldRow& row) { return heads(row.cells.front().first); });
    }
    const auto numeric = [&](const Cell& cell) {
        return !std::isnan(cell.number) || cellNumber(trimmed(cell.text), mark_);
    };
    const bool marked = first.starts_with('*') || first.starts_with("†") || first.find(": ") != std::string_view::npos;
    return (marked || (cells.size() == 1 && first.find(' ') != std::string_view::npos)) &&
           file_.table.columnCount() > 2 && held_.size() < rowsToHold && std::ranges::none_of(cells, numeric);
}

// Rows that may close the table are held back until it is known whether they do.
void TableBuilder::take(int line, std::span<const Cell> cells) {
    if (closesTable(cells)) {
        hold(line, cells);
        return;
    }
    for (const HeldRow& row : std::exchange(held_, {})) {
        store(row.line, row.view());
    }
    store(line, cells);
}

void TableBuilder::hold(int line, std::span<const Cell> cells) {
    limits::require(cells.size(), limits::columns, "columns");
    HeldRow& row = held_.emplace_back(HeldRow{line});
    for (const Cell& cell : cells) {
        row.cells.emplace_back(trimmed(cell.text), cell.number);
        row.filled += isFilled(cell) ? 1 : 0;
        row.numbers += !std::isnan(cell.number) || cellNumber(trimmed(cell.text), mark_) ? 1 : 0;
    }
}

void TableBuilder::startTable() {
    const std::vector<HeldRow> rows = std::exchange(held_, {});
    TableHeader header = findHeader(rows, mark_, settings_);
    file_.notices = std::move(header.notices);
    const std::vector<std::string_view> subjects = split(settings_.subject, '+');
    for (std::size_t c = 0; c < header.names.size(); ++c) {
        const auto names = [&](std::string_view name) { return sameIgnoringCase(name, header.names[c]); };
        keepsText_.push_back(subjectHeaderRank(header.names[c]) > 1 || std::ranges::any_of(subjects, names) ? 1 : 0);
        Column& column = file_.table.columns.emplace_back();
        column.name = header.names[c];
        const std::vector<std::string_view> unit = words(header.units[c], "()[]");
        column.unit = unit.size() == 1 ? unit.front() : "";
    }
    for (const HeldRow& row : std::span(rows).subspan(header.firstData)) {
        take(row.line, row.view());
    }
}

bool TableBuilder::repeatsHeader(std::span<const Cell> cells) const {
    const std::vector<Column>& columns = file_.table.columns;
    const std::size_t last = columns.size() - 1;
    return cells.size() == columns.size() && last > 0 && trimmed(cells[last].text) == columns[last].name &&
           trimmed(cells[last - 1].text) == columns[last - 1].name && !cellNumber(columns[last].name, mark_);
}

void TableBuilder::store(int line, std::span<const Cell> cells) {
    Table& table = file_.table;
    if (cells.size() > table.columns.size()) {
        throw Error("Line " + std::to_string(line) + " has " + countText(std::ssize(cells), "field") +
                    ", but the header names " + countText(table.columnCount(), "column") +
                    ". Name every column, and put quotes round any value that holds the separator.");
    }
    if (repeatsHeader(cells)) {
        ++repeatedHeaders_;
        return;
    }
    const int row = table.rowCount();
    limits::require((row + 1.0) * table.columnCount(), limits::values, "cells");
    table.lines.push_back(line);
    for (std::size_t c = 0; c < cells.size(); ++c) {
        Column& column = table.columns[c];
        if (!std::isnan(cells[c].number) && (keepsText_[c] == 0 || cells[c].text.empty())) {
            column.setNumber(row, cells[c].number);
        } else if (const std::string_view text = trimmed(cells[c].text); text.empty()) {
            continue;
        } else if (const auto number = keepsText_[c] != 0 ? std::nullopt : cellNumber(text, mark_)) {
            column.setNumber(row, *number);
        } else {
            column.setText(row, composedText(withoutFormulaGuard(text)));
        }
    }
}

TableFile TableBuilder::finish() {
    if (file_.table.columns.empty()) {
        if (held_.empty()) {
            throw Error("The file is empty.");
        }
        startTable();
    }
    if (file_.table.rowCount() == 0) {
        throw Error("The file has a header but no rows of data.");
    }
    // They are data after all if the same word heads earlier rows.
    for (const HeldRow& row : held_) {
        const std::vector<std::string>& earlier = file_.table.columns.front().texts();
        if (std::ranges::find(earlier, row.cells.front().first) != earlier.end()) {
            store(row.line, row.view());
        } else {
            file_.notices.push_back("Line " + std::to_string(row.line) + ", headed " +
                                    inQuotes(row.cells.front().first) + ", was skipped as a " +
                                    (row.numbers > 0 ? "summary." : "note."));
        }
    }
    if (repeatedHeaders_ > 0) {
        file_.notices.push_back("Skipped " + countText(repeatedHeaders_, "row") + " repeating the header.");
    }
    return std::move(file_);
}

} // namespace flingbn
