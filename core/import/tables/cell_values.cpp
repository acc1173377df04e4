#include "core/import/tables/cell_values.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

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

// What follows the number in "120 mmHg", "95%" or "5.2 mmol/L", if it looks like a unit.
std::string_view unitAtEnd(std::string_view text) {
    const std::size_t digit = text.find_first_of("0123456789");
    const std::size_t end = text.find_first_not_of("0123456789.,", digit);
    if (digit > 4 || end == std::string_view::npos) {
        return {};
    }
    const std::string_view unit = trimmed(text.substr(end));
    const std::size_t slash = unit.find('/');
    const bool ratio = slash != std::string_view::npos && unit.size() <= 16 &&
                       unit.find(' ') == std::string_view::npos && slash + 1 < unit.size() &&
                       std::ranges::any_of(unit, isLetter) && unit.front() != '-' && (slash > 0 || !isDigit(unit[1]));
    static const std::vector<std::string_view> units =
        words("% ‰ ° °c °f deg mmhg kpa pa bpm kg g mg µg μg ug mcg ng pg lb lbs cm mm km m ml dl l fl iu u mv µv μv "
              "uv hz db kcal kj nm n j "
              "ms s sec min h hr hrs hours steps mmol µmol nmol ppm € $ £");
    return ratio || std::ranges::count(units, lowerCase(unit)) > 0 ? unit : std::string_view();
}

} // namespace

bool meansMissing(std::string_view text, std::span<const std::string> codes) {
    const auto isCode = [&](const std::string& code) { return sameIgnoringCase(trimmed(code), text); };
    return (text.size() <= 6 && isOneOf(lowerCase(text), {"", "na", "n/a", "n.a.", "nan", "-nan", ".", "#n/a", "#nv",
                                                          "#null!", "..", "null", "<na>"})) ||
           std::ranges::any_of(codes, isCode);
}

Measurements::Measurements(const Column& column, std::span<const std::string> missingCodes) : column_(&column) {
    for (const std::string& code : missingCodes) {
        if (const std::optional<double> number = parseNumber(trimmed(code))) {
            codes_.push_back(*number);
        }
    }
    for (const std::string_view cell : column.texts()) {
        const std::string_view unit = unitAtEnd(cell);
        const std::string_view text = trimmed(cell.substr(0, cell.size() - unit.size()));
        Meaning& meaning = texts_.emplace_back();
        if (meansMissing(cell, missingCodes) || (!unit.empty() && meansMissing(text, missingCodes))) {
            meaning.kind = Kind::Missing;
        } else if (const std::optional<double> number = unit.empty() ? parseNumber(text) : limitNumber(text)) {
            meaning = {Kind::Number, *number};
        }
        for (const std::string_view sign : {"<", "≤", ">", "≥"}) {
            if (const auto limit = text.starts_with(sign) ? limitNumber(text.substr(sign.size())) : std::nullopt;
                limit && meaning.kind == Kind::Text) {
                meaning = {Kind::Limit, isOneOf(sign, {"<", "≤"}) && *limit > 0 ? *limit / 2 : *limit};
            }
        }
        meaning.unit = meaning.kind == Kind::Text ? "" : unit;
    }
}

Measurements::Kind Measurements::kind(int row) const {
    const int text = column_->textIndex(row);
    return text >= 0 ? texts_[text].kind : std::isnan(value(row)) ? Kind::Missing : Kind::Number;
}

Labels labelsOf(const Column& column, int rows, LetterCase letterCase, bool keepsNa) {
    Labels labels;
    std::unordered_map<std::string, int> byName;
    const auto labelOf = [&](int row) {
        const std::string name = column.display(row);
        // "Na" is sodium, and "Nan" may be someone's name.
        if (isOneOf(name, {"NaN", "N/A", "#N/A", "."}) || (name == "NA" && !keepsNa)) {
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

Labels joinedLabels(Labels first, const Labels& second) {
    if (first.ofRow.empty() || second.ofRow.empty()) {
        return first.ofRow.empty() ? second : first;
    }
    Labels joined{{}, std::vector<int>(first.ofRow.size(), -1)};
    std::unordered_map<long long, int> known;
    for (std::size_t row = 0; row < first.ofRow.size(); ++row) {
        if (const int a = first.ofRow[row], b = second.ofRow[row]; a >= 0 && b >= 0) {
            const auto [entry, added] =
                known.try_emplace(a * std::ssize(second.names) + b, static_cast<int>(known.size()));
            joined.ofRow[row] = entry->second;
            if (added) {
                joined.names.push_back(first.names[a] + " " + second.names[b]);
            }
        }
    }
    return joined;
}

std::string looseId(std::string_view id) {
    std::string loose;
    for (std::size_t i = 0; i < id.size(); ++i) {
        const bool leading = id[i] == '0' && (loose.empty() || (!isDigit(loose.back()) && loose.back() != '.')) &&
                             i + 1 < id.size() && isDigit(id[i + 1]);
        loose.append(leading ? 0 : 1, id[i]);
    }
    return lowerCase(loose);
}

} // namespace flingbn
