#include "core/io/tables/table_header.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/csv_field.h"
#include "core/io/tables/cell_numbers.h"
#include "core/io/text_decoding.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <set>

namespace flingbn {
namespace {

using Rows = std::span<const HeldRow>;
using Names = std::vector<std::string>;

constexpr std::size_t mostHeaderRows = 4;

// A header may be wrapped over several lines of its cell.
std::string headerText(std::string_view text) {
    std::string name;
    for (const std::string_view line : words(withoutFormulaGuard(text), "\r\n")) {
        name.append(name.empty() ? "" : " ").append(trimmed(line));
    }
    return composedText(name);
}

// The header is the first row about as full as a typical one, unless a fuller row of text soon follows it.
std::size_t headerIndex(Rows rows) {
    std::vector<int> counts(rows.size());
    std::ranges::transform(rows, counts.begin(), &HeldRow::filled);
    std::ranges::sort(counts);
    const int least = std::min(counts.back(), std::max(2, counts[counts.size() * 3 / 4] / 2));
    std::size_t header =
        std::ranges::find_if(rows, [&](const auto& row) { return row.filled >= least; }) - rows.begin();
    for (std::size_t i = header + 1; i + 1 < rows.size(); ++i) {
        const bool comment = rows[header].cells.front().first.starts_with('#') &&
                             rows[i].filled == rows[header].filled && rows[header].cells.front().first.size() > 1;
        if ((comment || rows[i].filled > rows[header].filled) && rows[i].numbers == 0) {
            header = i;
        } else if (rows[i].filled >= rows[header].filled && rows[i].numbers > 1) {
            break;
        }
    }
    return header;
}

// A device's preamble can be long, and have lines as wide as the table. Its end is the last row of words that spans the
// numbers below it, if few rows above are like those.
std::size_t endOfPreamble(Rows rows) {
    for (std::size_t index = rows.size() - std::min<std::size_t>(rows.size(), 3); index > 2; --index) {
        const HeldRow& row = rows[index];
        const HeldRow& above = rows[index - 1];
        const HeldRow& data = rows[index + 2];
        const auto longer = [&](const HeldRow& other) { return other.cells.size() > row.cells.size(); };
        if (row.numbers > 0 || row.filled < std::max(3, data.filled) || 2 * data.numbers < data.filled ||
            std::ranges::any_of(rows.subspan(index), longer) || (above.numbers == 0 && 2 * above.filled > row.filled)) {
            continue;
        }
        const auto likeData = [&](const HeldRow& other) {
            return other.numbers > 0 && 4 * other.numbers >= 3 * data.numbers && !longer(other) &&
                   other.cells.size() + 1 >= data.cells.size();
        };
        const auto sharesCell = [&](const HeldRow& other) {
            return &other != &row &&
                   (other.cells.back().first == row.cells.back().first ||
                    (!row.cells.front().first.empty() && other.cells.front().first == row.cells.front().first));
        };
        if (3 * std::ranges::count_if(rows.first(index), likeData) < static_cast<std::ptrdiff_t>(index) &&
            std::ranges::none_of(rows.subspan(index - 1), sharesCell) &&
            row.cells.back().first != rows[headerIndex(rows)].cells.back().first) {
            return index;
        }
    }
    return 0;
}

Names namesIn(const HeldRow& row, DecimalMark mark) {
    Names names;
    for (const auto& [text, number] : row.cells) {
        const std::optional<double> value = std::isnan(number) ? cellNumber(text, mark) : number;
        names.push_back(value && (text.empty() || mark == DecimalMark::Comma) ? numberText(*value) : headerText(text));
    }
    return names;
}

// A heading in an upper row spans the empty cells to its right, as a merged cell does.
Names joinedNames(Rows rows, DecimalMark mark) {
    Names joined(std::ranges::max(rows, {}, [](const HeldRow& row) { return row.cells.size(); }).cells.size());
    Names lowest = namesIn(rows.back(), mark);
    lowest.resize(joined.size());
    for (const HeldRow& row : rows) {
        Names own = namesIn(row, mark);
        own.resize(joined.size());
        for (std::size_t c = 0; c < own.size(); ++c) {
            if (c > 0 && own[c].empty() && &row != &rows.back() && !lowest[c].empty() && !lowest[c - 1].empty()) {
                own[c] = own[c - 1];
            }
            joined[c].append(joined[c].empty() || own[c].empty() ? "" : " ").append(own[c]);
        }
    }
    return joined;
}

// How many columns but the first have no name of their own.
std::size_t unnamed(const Names& names, std::size_t width) {
    std::set<std::string> distinct(names.begin() + 1, names.end());
    distinct.erase("");
    return std::max(width, names.size()) - 1 - distinct.size();
}

// More rows belong to the header if that gives every column a name of its own.
std::pair<std::size_t, std::size_t> headerRange(Rows rows, std::size_t index, DecimalMark mark) {
    const std::size_t width = index + 2 < rows.size() ? rows[index + 2].cells.size() : 0;
    const auto heads = [&](std::size_t i) {
        return rows[i].numbers == 0 ||
               (rows[i].cells.front().first.empty() && std::isnan(rows[i].cells.front().second));
    };
    const std::size_t lacking = unnamed(namesIn(rows[index], mark), width);
    for (std::size_t count = 2; count <= mostHeaderRows && lacking >= 2; ++count) {
        for (std::size_t first = index - std::min(index, count - 1); first <= index && first + count < rows.size();
             ++first) {
            const Rows block = rows.subspan(first, count);
            const bool sound = block.back().line - block.front().line < static_cast<int>(count) &&
                               block.front().cells.size() > 1 &&
                               std::ranges::all_of(std::views::iota(index + 1, first + count), heads);
            if (sound && unnamed(joinedNames(block, mark), width) == 0) {
                return {first, first + count};
            }
        }
    }
    // Times over one variable's columns, or the reverse, with the first column named only above.
    const bool above = index > 0 && rows[index].numbers == rows[index].filled &&
                       rows[index - 1].line + 1 == rows[index].line && heads(index);
    return {above ? index - 1 : index, index + 1};
}

// Units or labels under the header: a row without numbers, whose words stand over columns of numbers and whose other
// cells are unlike those below.
bool holdsLabels(const HeldRow& row, const HeldRow& data, DecimalMark mark) {
    int overNumbers = 0;
    for (std::size_t c = 0; c < std::min(row.cells.size(), data.cells.size()); ++c) {
        const std::string& text = row.cells[c].first;
        const std::string& below = data.cells[c].first;
        const std::string key = nameKey(text);
        const bool number = !std::isnan(data.cells[c].second) || cellNumber(below, mark);
        if (!number && !text.empty() &&
            (text == below || (text.size() > 5 && text.size() == below.size() && isDigit(text.front())))) {
            return false;
        }
        // A lone sign such as % is a unit only where no id stands beside it.
        const bool unit = key.empty() ? !text.empty() && row.cells.front().first.empty()
                                      : !isOneOf(key, {"na", "nan", "null", "nd", "missing"}) && !isDigit(key.front());
        overNumbers += number && unit ? 1 : 0;
    }
    return overNumbers >= (row.cells.front().first.empty() ? 1 : 2);
}

void skipLabels(Rows rows, DecimalMark mark, TableHeader& header) {
    const Rows rest = rows.subspan(header.firstData);
    const auto data = std::ranges::find_if(rest, [](const HeldRow& row) { return row.numbers > 0; });
    for (auto row = rest.begin();
         data != rest.end() && data - rest.begin() <= 3 && row != data && holdsLabels(*row, *data, mark); ++row) {
        header.notices.push_back("Line " + std::to_string(row->line) + " was skipped as a row of units or labels.");
        ++header.firstData;
        if (std::ranges::all_of(row->cells, [](const auto& cell) {
                return cell.first.size() <= 14 && std::ranges::count(cell.first, ' ') < 2;
            })) {
            header.units = namesIn(*row, mark);
        }
    }
}

} // namespace

std::vector<TableCell> HeldRow::view() const {
    std::vector<TableCell> all(cells.size());
    std::ranges::transform(cells, all.begin(), [](const auto& cell) { return TableCell{cell.first, cell.second}; });
    return all;
}

TableHeader findHeader(Rows rows, DecimalMark mark, const InputSettings& settings) {
    const std::size_t index = settings.headerLine ? 0 : std::max(headerIndex(rows), endOfPreamble(rows));
    auto [first, last] = headerRange(rows, index, mark);
    last = std::min(rows.size(), settings.headerRows ? first + *settings.headerRows : last);
    if (last == first + 1 && rows[first].numbers == rows[first].filled && !settings.headerLine) {
        throw Error("Line " + std::to_string(rows[first].line) +
                    " holds only numbers. Add a row that names the columns.");
    }
    TableHeader header{joinedNames(rows.subspan(first, last - first), mark), {}, last};
    if (last > first + 1 && !settings.headerRows) {
        header.notices.push_back("The header was taken to run from line " + std::to_string(rows[first].line) +
                                 " to line " + std::to_string(rows[last - 1].line) +
                                 flagHint("--header-line, --header-rows") + ".");
    } else if (first > 0) {
        header.notices.push_back("The header is on line " + std::to_string(rows[first].line) +
                                 "; what is above it was skipped.");
    }
    Names& names = header.names;
    // pandas names the first column on a line of its own.
    if (last > first + 1 && last < rows.size() && rows[last].cells.size() == 1 &&
        subjectHeaderRank(rows[last].cells.front().first) > 0) {
        names.front() = rows[header.firstData++].cells.front().first;
    }
    const Rows data = rows.subspan(header.firstData);
    const auto longer = [&](const HeldRow& row) { return row.cells.size() == names.size() + 1; };
    if (!data.empty() && !names.front().empty() && std::ranges::all_of(data, longer)) {
        names.insert(names.begin(), "");
        header.notices.emplace_back(
            "The header is one name short, so the first column was taken for row names, as R writes them.");
    }
    for (std::size_t c = 0; c < names.size(); ++c) {
        if (names[c].empty()) {
            names[c] = "(column " + std::to_string(c + 1) + ")";
        }
    }
    if (const Names repeated = makeUnique(names); !repeated.empty()) {
        header.notices.push_back("Columns that share a name were numbered: " + listText(repeated) + ".");
    }
    skipLabels(rows, mark, header);
    header.units.resize(names.size());
    return header;
}

} // namespace flingbn
