#pragma once

#include <string>
#include <utility>

// Excel keeps dates and durations as numbers, and only a cell's format tells them apart.
namespace flingbn {

enum class CellStyle { Number, Date, Duration };

/// `code` is empty for a format that the file does not spell out, which is then a built-in one.
CellStyle styleOfFormat(int id, const std::string& code);

/// The text of a date or a duration, or else the number.
std::pair<std::string, double> styledCell(double number, CellStyle style, bool countsFrom1904);

} // namespace flingbn
