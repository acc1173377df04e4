#include "core/io/tables/table_builder.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/io/csv_field.h"
#include "core/io/tables/cell_numbers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

constexpr std::size_t rowsToHold = 60;
constexpr std::array<std::string_view, 8> summaryWords = {"total", "totals",  "grand total", "sum",
                                                          "mean",  "average", "median",      "sd"};

bool isFilled(const TableBuilder::Cell& cell) {
    return !std::isnan(cell.number) || !trimmed(cell.text).empty();
}

// A header may be wrapped over several lines of its cell.
std::string headerText(std::string_view text) {
    std::string name;
    for (const std::string_view line : words(withoutFormulaGuard(text), "\r\n")) {
        name.append(name.empty() ? "" : " ").append(trimmed(line));
    }
    return name;
}

} // namespace

void TableBuilder::addRow(int line, std::span<const Cell> cells) {
    while (!cells.empty() && !isFilled(cells.back())) {
        cells = cells.first(cells.size() - 1);
    }
    if (cells.empty()) {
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

// Rows headed "Total" or the like are held back until it is known whether they end the table.
void TableBuilder::take(int line, std::span<const Cell> cells) {
    const std::string_view first = trimmed(cells.front().text);
    const auto heads = [&](std::string_view word) { return sameIgnoringCase(first, word); };
    if (std::ranges::any_of(summaryWords, heads) &&
        std::ranges::none_of(held_, [&](const HeldRow& row) { return heads(row.cells.front().first); })) {
        hold(line, cells);
        return;
    }
    for (const HeldRow& row : std::exchange(held_, {})) {
        store(row.line, row.view());
    }
    store(line, cells);
}

std::vector<TableBuilder::Cell> TableBuilder::HeldRow::view() const {
    std::vector<Cell> all(cells.size());
    std::ranges::transform(cells, all.begin(), [](const auto& cell) { return Cell{cell.first, cell.second}; });
    return all;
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

// The header is the first row about as full as a typical one, unless a fuller row of text soon follows it.
std::size_t TableBuilder::headerIndex() const {
    std::vector<int> counts(held_.size());
    std::ranges::transform(held_, counts.begin(), &HeldRow::filled);
    std::ranges::sort(counts);
    const int least = std::min(counts.back(), std::max(2, counts[counts.size() * 3 / 4] / 2));
    std::size_t header =
        std::ranges::find_if(held_, [&](const auto& row) { return row.filled >= least; }) - held_.begin();
    for (std::size_t i = header + 1; i + 1 < held_.size(); ++i) {
        const bool comment = held_[header].cells.front().first.starts_with('#') &&
                             held_[i].filled == held_[header].filled && held_[header].cells.front().first.size() > 1;
        if ((comment || held_[i].filled > held_[header].filled) && held_[i].numbers == 0) {
            header = i;
        } else if (held_[i].filled >= held_[header].filled && held_[i].numbers > 1) {
            break;
        }
    }
    return header;
}

// Units or labels under the header: a row without numbers, whose words stand over columns of numbers.
bool TableBuilder::holdsUnits(std::size_t index) const {
    if (index + 1 >= held_.size() || held_[index].numbers > 0) {
        return false;
    }
    const auto& cells = held_[index].cells;
    const auto& below = held_[index + 1].cells;
    int overNumbers = 0;
    for (std::size_t c = 0; c < std::min(cells.size(), below.size()); ++c) {
        const std::string key = nameKey(cells[c].first);
        const bool number = !std::isnan(below[c].second) || cellNumber(below[c].first, mark_);
        // A lone sign such as % is a unit only where no id stands beside it.
        const bool unit = key.empty() ? !cells[c].first.empty() && cells.front().first.empty()
                                      : !isOneOf(key, {"na", "nan", "null"}) && !isDigit(key.front());
        overNumbers += number && unit ? 1 : 0;
    }
    return overNumbers >= (cells.front().first.empty() ? 1 : 2);
}

void TableBuilder::startTable() {
    std::size_t first = headerIndex();
    const HeldRow& header = held_[first++];
    if (header.numbers == header.filled) {
        throw Error("Line " + std::to_string(header.line) + " holds only numbers. Add a row that names the columns.");
    }
    if (first > 1) {
        file_.notices.push_back("The header is on line " + std::to_string(header.line) +
                                "; what is above it was skipped.");
    }
    std::vector<std::string> names;
    for (const auto& [text, number] : header.cells) {
        const std::optional<double> value = std::isnan(number) ? cellNumber(text, mark_) : number;
        names.push_back(value && (text.empty() || mark_ == DecimalMark::Comma) ? numberText(*value) : headerText(text));
    }
    const auto data = std::span(held_).subspan(first);
    const auto longer = [&](const HeldRow& row) { return row.cells.size() == names.size() + 1; };
    const bool rowNames = !data.empty() && !names.front().empty() && std::ranges::all_of(data, longer);
    if (rowNames) {
        names.insert(names.begin(), "");
        file_.notices.emplace_back("The header is one name short, so the first column was taken for row names, as R "
                                   "writes them.");
    }
    for (std::size_t c = 0; c < names.size(); ++c) {
        if (names[c].empty()) {
            names[c] = "(column " + std::to_string(c + 1) + ")";
        }
    }
    if (const std::vector<std::string> repeated = makeUnique(names); !repeated.empty()) {
        file_.notices.push_back("Columns that share a name were numbered: " + listText(repeated) + ".");
    }
    for (std::string& name : names) {
        keepsText_.push_back(subjectHeaderRank(name) > 1 || sameIgnoringCase(name, subjectColumn_) ? 1 : 0);
        file_.table.columns.emplace_back().name = std::move(name);
    }
    if (holdsUnits(first)) {
        file_.notices.push_back("Line " + std::to_string(held_[first++].line) +
                                " was skipped as a row of units or labels.");
    }
    const std::vector<HeldRow> rows = std::exchange(held_, {});
    for (const HeldRow& row : std::span(rows).subspan(first)) {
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
            column.setText(row, withoutFormulaGuard(text));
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
                                    inQuotes(row.cells.front().first) + ", was skipped as a summary.");
        }
    }
    if (repeatedHeaders_ > 0) {
        file_.notices.push_back("Skipped " + countText(repeatedHeaders_, "row") + " repeating the header.");
    }
    return std::move(file_);
}

} // namespace flingbn
