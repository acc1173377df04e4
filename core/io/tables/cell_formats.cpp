#include "core/io/tables/cell_formats.h"

#include "core/base/text.h"
#include "core/data/table.h"
#include "core/io/tables/date_cells.h"

namespace flingbn {
namespace {

// What follows the bracket in [h], [mm] or [ss].
bool isElapsedTime(std::string_view rest) {
    const std::size_t end = rest.find_first_not_of("hms");
    return end > 0 && end != std::string_view::npos && rest[end] == ']';
}

// The letters of a number format that stand for something: those outside quotes, escapes, colours and locales.
std::string formatLetters(const std::string& format) {
    const std::string code = lowerCase(format);
    std::string letters;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i] == '"' || (code[i] == '[' && !isElapsedTime(std::string_view(code).substr(i + 1)))) {
            i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
        } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
            ++i;
        } else {
            letters += code[i];
        }
    }
    return letters;
}

} // namespace

CellStyle styleOfFormat(int id, const std::string& code) {
    const std::string letters = formatLetters(code);
    // A place for digits makes it a number, whatever unit follows; only seconds have decimals.
    const std::size_t digit = letters.find_first_of("0#?");
    if (letters == "standard" ||
        (digit != std::string::npos && letters.find("s.0") >= digit && letters.find("].0") >= digit)) {
        return CellStyle::Number;
    }
    // 27 to 36 and 50 to 58 are East Asian dates.
    const auto within = [&](int first, int last) { return letters.empty() && id >= first && id <= last; };
    const bool clock =
        within(18, 21) || within(32, 33) || within(45, 47) || letters.find_first_of("hs[") != std::string::npos;
    const bool date = within(14, 17) || within(22, 22) || within(27, 31) || within(34, 36) || within(50, 58) ||
                      letters.find_first_of("dy") != std::string::npos;
    return date ? CellStyle::Date : clock ? CellStyle::Duration : CellStyle::Number;
}

std::pair<std::string, double> styledCell(double number, CellStyle style, bool countsFrom1904) {
    switch (style) {
    case CellStyle::Date:
        // Day 60 is a 29 February 1900 that never was.
        return {dateCell(number - (countsFrom1904 ? 24'107 : number < 60 ? 25'568 : 25'569)), missingValue};
    case CellStyle::Duration:
        return {durationCell(number * secondsPerDay), missingValue};
    default:
        return {{}, number};
    }
}

} // namespace flingbn
