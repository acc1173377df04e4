#include "core/import/tables/cell_values.h"

#include "core/data/number_text.h"
#include "core/data/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// A lone comma is taken for a decimal mark only where it cannot be marking thousands.
std::optional<double> limitNumber(std::string_view text) {
    std::string plain(trimmed(text.substr(text.starts_with('=') ? 1 : 0)));
    if (const std::size_t comma = plain.find(',');
        comma != std::string::npos && (plain.size() != comma + 4 || plain.starts_with('0'))) {
        plain[comma] = '.';
    }
    return parseNumber(plain);
}

} // namespace

bool meansMissing(std::string_view text, std::span<const std::string> codes) {
    const auto isCode = [&](const std::string& code) { return sameIgnoringCase(trimmed(code), text); };
    return (text.size() <= 6 && isOneOf(lowerCase(text), {"", "na", "n/a", "n.a.", "nan", "-nan", ".", "#n/a", "#nv",
                                                          "#null!", "null", "<na>"})) ||
           std::ranges::any_of(codes, isCode);
}

Measurements::Measurements(const Column& column, std::span<const std::string> missingCodes) : column_(&column) {
    for (const std::string& code : missingCodes) {
        if (const std::optional<double> number = parseNumber(trimmed(code))) {
            codes_.push_back(*number);
        }
    }
    for (const std::string_view text : column.texts()) {
        Meaning& meaning = texts_.emplace_back();
        if (meansMissing(text, missingCodes)) {
            meaning.kind = Kind::Missing;
        } else if (const std::optional<double> number = parseNumber(text)) {
            meaning = {Kind::Number, *number};
        }
        for (const std::string_view sign : {"<", "≤", ">", "≥"}) {
            if (const auto limit = text.starts_with(sign) ? limitNumber(text.substr(sign.size())) : std::nullopt;
                limit && meaning.kind == Kind::Text) {
                meaning = {Kind::Limit, isOneOf(sign, {"<", "≤"}) && *limit > 0 ? *limit / 2 : *limit};
            }
        }
    }
}

Measurements::Kind Measurements::kind(int row) const {
    const int text = column_->textIndex(row);
    return text >= 0 ? texts_[text].kind : std::isnan(value(row)) ? Kind::Missing : Kind::Number;
}

Labels labelsOf(const Column& column, int rows, LetterCase letterCase) {
    Labels labels;
    std::unordered_map<std::string, int> byName;
    const auto labelOf = [&](int row) {
        const std::string name = column.display(row);
        // "Na" is sodium, and "Nan" may be someone's name.
        if (isOneOf(name, {"NA", "NaN", "N/A", "#N/A", "."})) {
            return -1;
        }
        const auto [entry, added] = byName.try_emplace(letterCase == LetterCase::Ignored ? lowerCase(name) : name,
                                                       static_cast<int>(labels.names.size()));
        if (added) {
            labels.names.push_back(name);
        } else if (labels.names[entry->second] != name) {
            labels.respelled.push_back(labels.names[entry->second]);
        }
        return entry->second;
    };
    constexpr int unseen = -2;
    std::vector<int> ofText(column.texts().size(), unseen);
    std::unordered_map<double, int> ofNumber;
    labels.ofRow.assign(rows, -1);
    for (int row = 0; row < rows; ++row) {
        const int text = column.textIndex(row);
        if (text >= 0 || !std::isnan(column.number(row))) {
            int& label = text >= 0 ? ofText[text] : ofNumber.try_emplace(column.number(row), unseen).first->second;
            label = label == unseen ? labelOf(row) : label;
            labels.ofRow[row] = label;
        }
    }
    return labels;
}

} // namespace flingbn
