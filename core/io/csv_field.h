#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// `text` as one field of a delimited file. It is quoted where needed, and text that a spreadsheet would run as a
/// formula gets a leading apostrophe. Numbers are left as they are.
std::string csvField(std::string_view text);

/// The fields joined by `separator`, with a final line feed.
std::string csvLine(const std::vector<std::string>& fields, char separator = ',');

/// An unquoted field without the apostrophe that csvField() would have added.
std::string_view withoutFormulaGuard(std::string_view field);

} // namespace flingbn
