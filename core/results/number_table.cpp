#include "core/results/number_table.h"

#include "core/base/number_text.h"
#include "core/io/csv_field.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string cellText(const NumberCell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return *text;
    }
    const double number = std::get<double>(cell);
    return std::isfinite(number) ? significantText(number, 10) : std::string();
}

} // namespace

std::string csvRow(const std::vector<NumberCell>& row) {
    std::vector<std::string> fields(row.size());
    std::ranges::transform(row, fields.begin(), cellText);
    return csvLine(fields);
}

std::string csvText(const NumberTable& table) {
    std::string text = csvLine(table.columns);
    for (const std::vector<NumberCell>& row : table.rows) {
        text += csvRow(row);
    }
    return text;
}

} // namespace flingbn
