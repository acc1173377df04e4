#include "core/io/tables/book.h"

#include "core/base/text.h"
#include "core/io/tables/cell_numbers.h"

#include <algorithm>

namespace flingbn {

Book::Sheet sheetOfRows(std::string name, std::vector<HeldRow> rows, const InputSettings& settings) {
    std::size_t size = 0;
    std::ranges::for_each(rows, [&](const HeldRow& row) { size += row.cells.size(); });
    return {std::move(name), false, size, [rows = std::move(rows), &settings] {
                DecimalEvidence evidence; // only numbers that were typed as text have a decimal mark
                for (const HeldRow& row : rows) {
                    std::ranges::for_each(row.cells, [&](const auto& cell) { evidence.add(trimmed(cell.first)); });
                }
                TableBuilder builder(settings.decimalMark == DecimalMark::Guess ? evidence.verdict(',')
                                                                                : settings.decimalMark,
                                     settings);
                std::ranges::for_each(rows, [&](const HeldRow& row) { builder.addRow(row.line, row.view()); });
                return builder.finish();
            }};
}

} // namespace flingbn
