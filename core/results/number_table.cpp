#include "core/results/number_table.h"

#include "core/data/number_text.h"
#include "core/io/csv_field.h"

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

std::string csvText(const NumberTable& table) {
    std::string text = csvLine(table.columns);
    std::vector<std::string> fields;
    for (const std::vector<NumberCell>& row : table.rows) {
        fields.clear();
        for (const NumberCell& cell : row) {
            fields.push_back(cellText(cell));
        }
        text += csvLine(fields);
    }
    return text;
}

} // namespace flingbn
