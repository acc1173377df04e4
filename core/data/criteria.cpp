#include "core/data/criteria.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace flingbn {
namespace {

struct Sign {
    std::string_view typed;
    std::string_view shown;
    bool below = false;
    bool equal = false;
    bool above = false;
};

constexpr std::array<Sign, 5> signs = {{{"!=", "≠", true, false, true},
                                        {"<=", "≤", true, true, false},
                                        {">=", "≥", false, true, true},
                                        {"<", "<", true, false, false},
                                        {">", ">", false, false, true}}};

// Takes it off the front. Null if there is none.
const Sign* takeSign(std::string_view& value) {
    value = trimmed(value);
    const auto sign = std::ranges::find_if(signs, [&](const Sign& own) { return value.starts_with(own.typed); });
    if (sign == signs.end()) {
        return nullptr;
    }
    value = trimmed(value.substr(sign->typed.size()));
    return &*sign;
}

// 2024-01-31 becomes 20240131, which keeps the order of days.
std::optional<double> isoDay(std::string_view text) {
    if (text.size() < 10 || text[4] != '-' || text[7] != '-') {
        return std::nullopt;
    }
    return parseNumber(std::string(text.substr(0, 4)).append(text.substr(5, 2)).append(text.substr(8, 2)));
}

// As when it is read as a measurement, "<0.01" counts as half its limit and ">500" as its limit.
std::optional<double> amountIn(std::string_view text) {
    const Sign* const sign = takeSign(text);
    const std::optional<double> number = parseNumber(text);
    return number && sign != nullptr && sign->below ? *number / 2 : number;
}

bool isAmong(std::string_view text, std::string_view value) {
    const std::optional<double> number = parseNumber(text);
    const std::optional<Interval> range = parseInterval(value);
    return sameIgnoringCase(value, text) ||
           (number && (number == parseNumber(value) || (range && *number >= range->from && *number <= range->to)));
}

bool passesComparison(std::string_view text, const Sign& sign, std::string_view value, const NamedValue& criterion) {
    if (sign.below && sign.above) {
        return !text.empty() && !isAmong(text, value);
    }
    const bool dated = isoDay(value).has_value();
    const std::optional<double> bound = dated ? isoDay(value) : parseNumber(value);
    if (!bound) {
        throw Error(inQuotes(criterion.name) + " can be compared only with a number, or a date such as 2024-01-31, " +
                    "not with " + inQuotes(value) + ".");
    }
    const std::optional<double> own = dated ? isoDay(text) : amountIn(text);
    return own && (*own < *bound ? sign.below : *own > *bound ? sign.above : sign.equal);
}

} // namespace

bool isWanted(std::string_view text, std::string_view column, std::span<const NamedValue> where) {
    std::optional<bool> listed;
    bool compared = false;
    for (const NamedValue& criterion : where) {
        if (!sameIgnoringCase(trimmed(criterion.name), column)) {
            continue;
        }
        // A label may itself read like a comparison, as the age group "<40" does.
        if (sameIgnoringCase(trimmed(criterion.value), text)) {
            return true;
        }
        std::string_view value = criterion.value;
        if (const Sign* const sign = takeSign(value); sign == nullptr) {
            listed = listed.value_or(false) || isAmong(text, value);
        } else if (parseNumber(text) || isoDay(text) || (sign->below && sign->above) || amountIn(text) ||
                   !parseNumber(value)) {
            compared = true;
            if (!passesComparison(text, *sign, value, criterion)) {
                return false;
            }
        }
    }
    return listed.value_or(compared);
}

std::vector<std::vector<NamedValue>> criteriaByColumn(std::span<const NamedValue> where) {
    std::vector<std::vector<NamedValue>> columns;
    for (const NamedValue& criterion : where) {
        const std::string name(trimmed(criterion.name));
        auto own =
            std::ranges::find_if(columns, [&](const auto& some) { return sameIgnoringCase(some[0].name, name); });
        (own == columns.end() ? columns.emplace_back() : *own).push_back({name, criterion.value});
    }
    return columns;
}

std::string criteriaText(std::span<const NamedValue> where) {
    std::string text;
    for (const std::vector<NamedValue>& criteria : criteriaByColumn(where)) {
        std::string values;
        for (const NamedValue& criterion : criteria) {
            std::string_view value = criterion.value;
            const Sign* const sign = takeSign(value);
            const std::optional<Interval> range = parseInterval(value);
            const std::string shown =
                range ? numberText(range->from) + " to " + numberText(range->to) : std::string(value);
            if (sign != nullptr) {
                text.append(text.empty() ? "" : " and ").append(criterion.name).append(" ");
                text.append(sign->shown).append(" ").append(shown);
            } else {
                values.append(values.empty() ? "" : " or ").append(shown);
            }
        }
        if (!values.empty()) {
            text.append(text.empty() ? "" : " and ").append(criteria.front().name).append(" = ").append(values);
        }
    }
    return text;
}

} // namespace flingbn
