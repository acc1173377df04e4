#include "core/import/tables/cell_values.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

Measurements::Measurements(const Column& column, std::span<const std::string> missingCodes) : column_(&column) {
    for (const std::string& code : missingCodes) {
        if (const std::optional<double> number = parseNumber(trimmed(code))) {
            codes_.push_back(*number);
        }
    }
    for (const std::string& cell : column.texts()) {
        using enum TypedValue::Form;
        const TypedValue typed = typedValue(cell);
        Meaning& meaning = texts_.emplace_back(Meaning{Kind::Text, missingValue, typed});
        if (meansMissing(cell, missingCodes) || (typed.form == Labelled && std::isnan(typed.value)) ||
            ((typed.form == Number || typed.form == Labelled) && std::ranges::count(codes_, typed.value) > 0)) {
            meaning.kind = Kind::Missing;
        } else if (typed.form != Text && typed.form != Pair) {
            meaning.kind = typed.form == Below || typed.form == Above ? Kind::Limit : Kind::Number;
            meaning.value = typed.form == Below && typed.value > 0 ? typed.value / 2 : typed.value;
        }
    }
}

Measurements
Measurements::reread(const std::function<std::optional<double>(const std::string&, TypedValue&)>& valueOf) const {
    Measurements cells = *this;
    for (std::size_t text = 0; text < texts_.size(); ++text) {
        Meaning& meaning = cells.texts_[text];
        if (const auto value =
                meaning.kind == Kind::Missing ? std::nullopt : valueOf(column_->texts()[text], meaning.typed)) {
            meaning.kind = std::isnan(*value) ? Kind::Missing : Kind::Number;
            meaning.value = *value;
        }
    }
    return cells;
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
