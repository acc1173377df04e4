#pragma once

#include "core/base/message.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"
#include "core/io/tables/table_header.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// One file's table, and what had to be skipped or assumed to read it.
struct TableFile {
    Table table;
    std::vector<Message> notices;
};

/// Makes a Table of rows as people lay them out, with titles above the header and empty or repeated rows below it.
class TableBuilder {
public:
    using Cell = TableCell;

    /// Cells of the settings' subject columns, and of any column headed like one, stay text: the ids 1.1 and 1.10
    /// differ.
    TableBuilder(DecimalMark mark, const InputSettings& settings) : mark_(mark), settings_(settings) {}

    void addRow(int line, std::span<const Cell> cells);
    /// Throws an Error if there is no header or no data.
    TableFile finish();

private:
    void hold(int line, std::span<const Cell> cells);
    bool closesTable(std::span<const Cell> cells) const;
    void startTable();
    void take(int line, std::span<const Cell> cells);
    void store(int line, std::span<const Cell> cells);
    bool repeatsHeader(std::span<const Cell> cells) const;

    DecimalMark mark_;
    const InputSettings& settings_;
    std::vector<HeldRow> held_; ///< The first rows, until the header is found; then any summary rows and notes.
    std::vector<char> keepsText_;
    int repeatedHeaders_ = 0;
    TableFile file_;
};

} // namespace flingbn
