#include "core/io/tables/delimited.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/cell_numbers.h"
#include "core/io/text_decoding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>

namespace flingbn {
namespace {

using Cell = TableBuilder::Cell;

/// Splits text into records as RFC 4180 does, with any line ends. A separator of ' ' stands for a run of spaces.
class Records {
public:
    /// With a decimal mark, cells that are plain decimals come with their numbers.
    Records(std::string_view text, char separator, char decimalMark = 0)
        : text_(text), separator_(separator), decimalMark_(decimalMark == separator ? 0 : decimalMark) {}

    bool next() {
        cells_.clear();
        unescaped_.clear();
        line_ = nextLine_;
        if (at_ >= text_.size()) {
            return false;
        }
        for (bool more = true; more; ++at_) {
            if (cells_.size() == cells_.capacity()) {
                limits::require(cells_.size(), limits::columns, "columns");
            }
            if (Cell& cell = cells_.emplace_back(); decimalMark_ == 0 || !plainDecimal(cell)) {
                cell.text = field();
            }
            more = at_ < text_.size() && text_[at_] == separator_;
        }
        at_ = std::min(at_, text_.size());
        if (text_.substr(at_ - 1, 2) == "\r\n") {
            ++at_;
        }
        ++nextLine_;
        return true;
    }

    const std::vector<Cell>& cells() const { return cells_; }
    int line() const { return line_; }
    double progress() const { return static_cast<double>(at_) / text_.size(); }
    /// The line of a quote that is never closed, or 0.
    int openQuote() const { return openQuote_; }

private:
    // Nearly every cell of a large table is one of these, and is read here in one pass. Up to 15 digits and their power
    // of ten are both exact as doubles, so their quotient is rounded correctly.
    bool plainDecimal(Cell& cell) {
        static constexpr std::array powers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
        const char* const start = text_.data() + at_;
        const char* const limit = text_.data() + text_.size();
        const bool negative = start != limit && *start == '-';
        const char* end = start + static_cast<int>(negative);
        std::uint64_t digits = 0;
        const auto takeDigits = [&] {
            const char* const first = end;
            for (; end != limit && isDigit(*end); ++end) {
                digits = 10 * digits + (*end - '0');
            }
            return end - first;
        };
        const std::ptrdiff_t whole = takeDigits();
        std::ptrdiff_t decimals = 0;
        if (end != limit && *end == decimalMark_) {
            ++end;
            decimals = takeDigits();
        }
        if (whole == 0 || whole + decimals >= std::ssize(powers) ||
            (end != limit && *end != separator_ && *end != '\n' && *end != '\r')) {
            return false;
        }
        cell = {{start, end},
                (1 - 2 * static_cast<int>(negative)) *
                    (static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals])};
        at_ += end - start;
        return true;
    }

    std::string_view field() {
        while (at_ < text_.size() && text_[at_] == ' ') {
            ++at_;
        }
        return at_ < text_.size() && text_[at_] == '"' ? quotedField() : upToSeparator();
    }

    std::string_view upToSeparator() {
        const char* const start = text_.data() + at_;
        const char* const limit = text_.data() + text_.size();
        const char* end = start;
        while (end != limit && *end != separator_ && *end != '\n' && *end != '\r') {
            ++end;
        }
        at_ += end - start;
        return {start, end};
    }

    std::string_view quotedField() {
        std::string& value = unescaped_.emplace_back();
        for (++at_; at_ < text_.size(); ++at_) {
            const char c = text_[at_];
            at_ += c == '"' ? 1 : 0;
            if (c == '"' && !text_.substr(at_).starts_with('"')) {
                return value.append(upToSeparator());
            }
            nextLine_ += c == '\n' ? 1 : 0;
            value += c;
        }
        openQuote_ = line_;
        return value;
    }

    std::string_view text_;
    char separator_;
    char decimalMark_;
    std::size_t at_ = 0;
    int line_ = 0;
    int nextLine_ = 1;
    int openQuote_ = 0;
    std::vector<Cell> cells_;
    std::deque<std::string> unescaped_;
};

// Commas and spaces also occur inside values, so they must split clearly more lines than a rarer separator does.
char findSeparator(std::string_view text) {
    for (const std::size_t fields : {3, 2}) {
        char best = 0;
        int most = 0;
        for (const char separator : {'\t', ';', '|', ','}) {
            Records records(text.substr(0, 1 << 20), separator);
            int lines = 0;
            for (int i = 0; i < 200 && records.next(); ++i) {
                lines += records.cells().size() >= fields ? 1 : 0;
            }
            if (2 * lines > 3 * most) {
                best = separator;
                most = lines;
            }
        }
        if (most >= (fields == 3 ? 2 : 1)) {
            return best;
        }
    }
    return ' ';
}

DecimalMark findDecimalMark(std::string_view text, char separator, const Task& task) {
    if (separator == ',' && text.find('"') == std::string_view::npos) {
        return DecimalMark::Point;
    }
    DecimalEvidence evidence;
    for (Records records(text, separator); !evidence.settled() && records.next(); task.check()) {
        for (const Cell& cell : records.cells()) {
            evidence.add(trimmed(cell.text));
        }
    }
    return evidence.verdict(separator);
}

} // namespace

TableFile readDelimited(std::string bytes, const InputSettings& settings, const Task& task) {
    const DecodedText decoded = decodeText(std::move(bytes), settings.encoding);
    const std::string_view text = decoded.text;
    const bool declared = text.starts_with("sep=") && text.size() > 5 && (text[5] == '\r' || text[5] == '\n');
    const char separator = declared ? text[4] : findSeparator(text);
    const bool guess = settings.decimalMark == DecimalMark::Guess;
    const DecimalMark mark = guess ? findDecimalMark(text, separator, task) : settings.decimalMark;
    TableBuilder builder(mark, settings);
    Records records(text, separator, mark == DecimalMark::Comma ? ',' : '.');
    if (declared) {
        records.next();
    }
    std::map<std::ptrdiff_t, int> lineOfWidth; // the first, where spaces separate
    std::size_t width = 0;
    std::size_t lastWidth = 0;
    for (int count = 1; records.next(); ++count) {
        if (records.openQuote() != 0) {
            throw Error("A quote on line " + std::to_string(records.openQuote()) + " is never closed.");
        }
        if (count % 4096 == 0) {
            task.report(records.progress(), "Reading rows");
        }
        const std::vector<Cell>& cells = records.cells();
        // An id may start with #, but then its row is as wide as the others.
        if (!cells.front().text.starts_with('#') || cells.size() >= std::max<std::size_t>(width, 3)) {
            const auto filled = std::ssize(cells) - (cells.back().text.empty() ? 1 : 0);
            if (separator == ' ' && filled > 0 &&
                std::ranges::any_of(cells, [](const Cell& cell) { return !std::isnan(cell.number); })) {
                lineOfWidth.try_emplace(filled, records.line());
            }
            builder.addRow(records.line(), cells);
            width = std::exchange(lastWidth, cells.size());
        }
    }
    TableFile file = builder.finish();
    for (const auto& [fields, line] : lineOfWidth) {
        if (fields < file.table.columnCount() && std::ranges::binary_search(file.table.lines, line)) {
            throw Error("Line " + std::to_string(line) + " has only " + std::to_string(fields) + " of the " +
                        std::to_string(file.table.columnCount()) +
                        " fields. With spaces as separators, nothing shows which is missing. Write NA in its place.");
        }
    }
    if (lastWidth > 1 && lastWidth < width && !text.ends_with('\n') && !text.ends_with('\r')) {
        file.notices.emplace_back("The last line is short and has no line end, so the file may have been cut off.");
    }
    if (!decoded.guessed.empty()) {
        file.notices.push_back("The text is not plain UTF-8, and was read as " + decoded.guessed +
                               ". If names look wrong, choose another encoding" + flagHint("--encoding") + ".");
    }
    return file;
}

} // namespace flingbn
