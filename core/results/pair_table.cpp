#include "core/results/pair_table.h"

#include "core/io/csv_field.h"

namespace flingbn {

void PairTable::add(const std::string& name, Grid<double> values) {
    columns.push_back(name);
    parts.emplace_back([values = std::move(values)](Edge edge, std::vector<NumberCell>& row) {
        row.emplace_back(values(edge.from, edge.to));
    });
}

void writeCsv(const PairTable& table, const std::function<void(std::string_view)>& write) {
    constexpr std::size_t pieceSize = 1 << 20;
    std::string piece = csvLine(table.columns);
    std::vector<NumberCell> row;
    for (int from = 0; from < std::ssize(table.variables); ++from) {
        for (int to = 0; to < std::ssize(table.variables); ++to) {
            if (from == to) {
                continue;
            }
            row = {table.variables[from].name, table.variables[to].name};
            for (const PairTable::AddCells& part : table.parts) {
                part({from, to}, row);
            }
            piece += csvRow(row);
        }
        if (piece.size() >= pieceSize) {
            write(piece);
            piece.clear();
        }
    }
    write(piece);
}

std::string csvText(const PairTable& table) {
    std::string text;
    writeCsv(table, [&](std::string_view piece) { text += piece; });
    return text;
}

} // namespace flingbn
