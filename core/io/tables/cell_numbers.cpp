#include "core/io/tables/cell_numbers.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

namespace flingbn {
namespace {

std::size_t groupMarkLength(std::string_view text, DecimalMark mark) {
    for (const std::string_view group : {mark == DecimalMark::Comma ? "." : ",", " ", "'", "\u00a0", "\u202f", "’"}) {
        if (text.starts_with(group)) {
            return group.size();
        }
    }
    return 0;
}

std::string_view leadingDigits(std::string_view text) {
    return text.substr(0, text.find_first_not_of("0123456789"));
}

} // namespace

std::optional<double> cellNumber(std::string_view text, DecimalMark mark) {
    if (mark != DecimalMark::Comma) {
        if (const std::optional<double> plain = parseNumber(text)) {
            return plain;
        }
    }
    std::string plain;
    for (const std::string_view sign : {"-", "\u2212", "\u2013", "+"}) {
        if (plain.empty() && text.starts_with(sign)) {
            plain = sign == "+" ? '+' : '-';
            text.remove_prefix(sign.size());
        }
    }
    const std::string_view first = leadingDigits(text);
    const bool groupable = !first.empty() && first.size() <= 3 && first.front() != '0';
    plain += first;
    text.remove_prefix(first.size());
    while (const std::size_t length = groupMarkLength(text, mark)) {
        const std::string_view digits = leadingDigits(text.substr(length));
        if (!groupable || digits.size() != 3) {
            return std::nullopt;
        }
        plain += digits;
        text.remove_prefix(length + 3);
    }
    if (text.starts_with(mark == DecimalMark::Comma ? ',' : '.')) {
        plain += '.';
        text.remove_prefix(1);
    } else if (first.empty()) {
        return std::nullopt;
    }
    return parseNumber(plain.append(text));
}

void DecimalEvidence::add(std::string_view cell) {
    if (cell.find_first_of(".,") == std::string_view::npos) {
        return;
    }
    const bool point = cellNumber(cell, DecimalMark::Point).has_value();
    const bool comma = cellNumber(cell, DecimalMark::Comma).has_value();
    if (point && comma) {
        (cell.find('.') != std::string_view::npos ? doubtfulPoint_ : doubtfulComma_) = cell;
    } else {
        points_ += point ? 1 : 0;
        commas_ += comma ? 1 : 0;
    }
}

DecimalMark DecimalEvidence::verdict(char separator) const {
    if (points_ + commas_ > 0) {
        return commas_ > points_ ? DecimalMark::Comma : DecimalMark::Point;
    }
    // Spreadsheets separate with semicolons where the decimal mark is a comma.
    const std::string& doubtful = separator == ';' ? doubtfulPoint_ : doubtfulComma_;
    if (!doubtful.empty()) {
        throw Error(inQuotes(doubtful) + " could be a decimal or a number in the thousands. Choose the decimal mark" +
                    flagHint("--decimal point or --decimal comma") + ".");
    }
    return separator == ';' ? DecimalMark::Comma : DecimalMark::Point;
}

} // namespace flingbn
