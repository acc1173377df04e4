#pragma once

#include "core/model/fit.h"
#include "core/results/number_table.h"

#include <functional>

namespace flingbn {

/// A table with a row for every ordered pair of variables, which starts with `from` and `to`. There can be millions, so
/// each row is made as it is written.
struct PairTable {
    using AddCells = std::function<void(Edge, std::vector<NumberCell>&)>;

    std::vector<Variable> variables;
    std::vector<std::string> columns = {"from", "to"};
    std::vector<AddCells> parts; ///< Each gives the cells of one or more further columns.

    /// A column of values [from, to].
    void add(const std::string& name, Grid<double> values);
};

/// Passes the text on in pieces.
void writeCsv(const PairTable& table, const std::function<void(std::string_view)>& write);
std::string csvText(const PairTable& table);

} // namespace flingbn
