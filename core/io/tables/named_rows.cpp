#include "core/io/tables/named_rows.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/io/tables/cell_numbers.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr std::size_t mostTitleLines = 60;
constexpr std::size_t mostLinesInRow = 20;

using Cells = std::vector<std::string>;
using Lines = std::span<const std::string_view>;

// Takes a quoted cell off the front of `rest`, unless its quote is not closed at the end of a cell.
std::optional<std::string> takeQuoted(std::string_view& rest, char separator) {
    std::string value;
    for (std::size_t i = 1; i < rest.size(); ++i) {
        const bool quote = rest[i] == '"';
        i += quote ? 1 : 0;
        if (quote && !rest.substr(i).starts_with('"')) {
            const std::size_t end = std::min(rest.find(separator, i), rest.size());
            if (!trimmed(rest.substr(i, end - i)).empty()) {
                break;
            }
            rest.remove_prefix(end);
            return std::string(trimmed(value));
        }
        value += rest[i];
    }
    return std::nullopt;
}

// Any other quote is text, as it is where the words of a story are the events.
Cells cellsOf(std::string_view rest, char separator) {
    Cells cells;
    for (;; rest.remove_prefix(1)) {
        limits::require(cells.size(), limits::columns, "columns");
        rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
        if (std::optional<std::string> quoted = rest.starts_with('"') ? takeQuoted(rest, separator) : std::nullopt) {
            cells.push_back(std::move(*quoted));
        } else {
            const std::string_view cell = rest.substr(0, rest.find(separator));
            cells.emplace_back(trimmed(cell));
            rest.remove_prefix(cell.size());
        }
        if (rest.empty()) {
            return cells;
        }
    }
}

// A row that ends early inside a quote goes on in the next lines.
Cells takeRow(Lines& lines, char separator, std::size_t width) {
    Cells cells = cellsOf(lines.front(), separator);
    std::size_t used = 1;
    if (cells.size() < width && cells.back().starts_with('"')) {
        std::string joined(lines.front());
        for (std::size_t next = 1; used == 1 && next < std::min(lines.size(), mostLinesInRow); ++next) {
            if (Cells whole = cellsOf(joined.append(" ").append(lines[next]), separator); whole.size() == width) {
                cells = std::move(whole);
                used = next + 1;
            }
        }
    }
    lines = lines.subspan(used);
    return cells;
}

std::vector<NamedRow> rowsUnder(const Cells& header, Lines lines, char separator) {
    std::vector<Cells> all;
    while (!lines.empty()) {
        limits::require(all.size(), limits::events, "rows");
        if (Cells cells = takeRow(lines, separator, header.size()); !std::ranges::all_of(cells, &std::string::empty)) {
            all.push_back(std::move(cells));
        }
    }
    // R writes row names without a name for their column.
    const auto named = [&](const Cells& cells) { return cells.size() == header.size() + 1 && !cells.back().empty(); };
    const std::size_t first = std::ranges::all_of(all, named) ? 1 : 0;
    std::vector<NamedRow> rows;
    for (Cells& cells : all) {
        NamedRow& row = rows.emplace_back();
        for (std::size_t c = 0; c < std::min(cells.size() - first, header.size()); ++c) {
            if (std::string& cell = cells[first + c]; !cell.empty() && !sameIgnoringCase(cell, "n/a")) {
                row.cells.push_back({header[c], std::move(cell)});
            }
        }
    }
    return rows;
}

} // namespace

std::string NamedRow::text(std::string_view key) const {
    const auto found = std::ranges::find_if(cells, [&](const NamedValue& cell) { return nameKey(cell.name) == key; });
    return found == cells.end() ? "" : found->value;
}

double NamedRow::number(std::string_view key) const {
    return typedNumber(text(key));
}

double typedNumber(std::string_view text) {
    std::string plain(trimmed(text));
    std::ranges::replace(plain, ',', '.');
    return cellNumber(plain, DecimalMark::Point).value_or(NAN);
}

std::optional<std::vector<NamedRow>> readNamedRows(Lines lines, std::initializer_list<std::string_view> keys) {
    const auto isKey = [&](const std::string& name) { return isOneOf(nameKey(name), keys); };
    for (const char separator : {'\t', ';', ',', ' '}) {
        for (std::size_t line = 0; line < std::min(lines.size(), mostTitleLines); ++line) {
            if (const Cells header = cellsOf(lines[line], separator); std::ranges::any_of(header, isKey)) {
                return rowsUnder(header, lines.subspan(line + 1), separator);
            }
        }
    }
    return std::nullopt;
}

} // namespace flingbn
