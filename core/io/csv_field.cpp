#include "core/io/csv_field.h"

#include "core/base/number_text.h"

namespace flingbn {
namespace {

// Apostrophes are skipped so that text which already looks guarded is guarded again, and so reads back unchanged.
bool needsGuard(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos &&
           std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos && !parseNumber(text);
}

} // namespace

std::string csvField(std::string_view text) {
    const bool quoted =
        text.find_first_of(",;\t\"\r\n") != std::string_view::npos || text.starts_with(' ') || text.ends_with(' ');
    std::string field = quoted ? "\"" : "";
    if (needsGuard(text)) {
        field += '\'';
    }
    for (const char c : text) {
        field.append(c == '"' ? 2 : 1, c);
    }
    return quoted ? field + '"' : field;
}

std::string csvLine(const std::vector<std::string>& fields, char separator) {
    std::string line;
    for (const std::string& field : fields) {
        if (&field != fields.data()) {
            line += separator;
        }
        line += csvField(field);
    }
    return line + '\n';
}

std::string_view withoutFormulaGuard(std::string_view field) {
    return field.starts_with('\'') && needsGuard(field.substr(1)) ? field.substr(1) : field;
}

} // namespace flingbn
