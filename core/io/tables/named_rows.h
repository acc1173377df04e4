#pragma once

#include "core/data/input_settings.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The small tables that describe a recording. Their columns are known by name, and their cells stay as typed.
namespace flingbn {

struct NamedRow {
    std::vector<NamedValue> cells; ///< Without those that are empty or n/a.

    /// `key` is the nameKey() of the column. Empty if there is no such cell.
    std::string text(std::string_view key) const;
    double number(std::string_view key) const;
};

/// A number with either decimal mark, or NaN.
double typedNumber(std::string_view text);

/// The rows under the first line that has a column with one of the `keys`, or nothing if no line does. That line also
/// shows whether tabs, semicolons, commas or spaces separate the cells.
std::optional<std::vector<NamedRow>> readNamedRows(std::span<const std::string_view> lines,
                                                   std::initializer_list<std::string_view> keys);

} // namespace flingbn
