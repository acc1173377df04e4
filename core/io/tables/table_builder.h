#pragma once

#include "core/data/input_settings.h"
#include "core/data/table.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// One file's table, and what had to be skipped or assumed to read it.
struct TableFile {
    Table table;
    std::vector<std::string> notices;
};

/// Makes a Table of rows as people lay them out, with titles above the header and empty or repeated rows below it.
class TableBuilder {
public:
    /// A number if `number` is one, and otherwise text that may spell one.
    struct Cell {
        std::string_view text;
        double number = missingValue;
    };

    /// Cells of `subjectColumn`, and of any column headed like one, stay text: the ids 1.1 and 1.10 differ.
    TableBuilder(DecimalMark mark, std::string subjectColumn) : mark_(mark), subjectColumn_(std::move(subjectColumn)) {}

    void addRow(int line, std::span<const Cell> cells);
    /// Throws an Error if there is no header or no data.
    TableFile finish();

private:
    struct HeldRow {
        int line = 0;
        std::vector<std::pair<std::string, double>> cells; ///< Up to the last that is filled.
        int filled = 0;
        int numbers = 0;

        std::vector<Cell> view() const;
    };

    void hold(int line, std::span<const Cell> cells);
    std::size_t headerIndex() const;
    bool holdsUnits(std::size_t index) const;
    void startTable();
    void take(int line, std::span<const Cell> cells);
    void store(int line, std::span<const Cell> cells);
    bool repeatsHeader(std::span<const Cell> cells) const;

    DecimalMark mark_;
    std::string subjectColumn_;
    std::vector<HeldRow> held_; ///< The first rows, until the header is found; then any summary rows.
    std::vector<char> keepsText_;
    int repeatedHeaders_ = 0;
    TableFile file_;
};

} // namespace flingbn
