#pragma once

#include <string>
#include <variant>
#include <vector>

namespace flingbn {

/// Text or a number. A number that is not finite is written as an empty field.
using NumberCell = std::variant<std::string, double>;

/// A result as rows under named columns, ready to be written for a spreadsheet or for R.
struct NumberTable {
    std::vector<std::string> columns;
    std::vector<std::vector<NumberCell>> rows;
};

/// With its line feed.
std::string csvRow(const std::vector<NumberCell>& row);
std::string csvText(const NumberTable& table);

} // namespace flingbn
