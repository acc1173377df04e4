#include "core/import/tables/value_checks.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/time_label.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

bool namedAsMissing(double code, const std::string& column, const InputSettings& settings) {
    std::vector<std::string_view> named(settings.missingCodes.begin(), settings.missingCodes.end());
    for (const NamedValue& own : settings.missingIn) {
        if (sameIgnoringCase(trimmed(own.name), column)) {
            std::ranges::copy(split(own.value, ','), std::back_inserter(named));
        }
    }
    return std::ranges::any_of(named, [&](std::string_view text) { return parseNumber(trimmed(text)) == code; });
}

// 97 to 99, 777, 888, 997 to 999, 99999 and so on, of either sign; and -1 to -9.
bool looksLikeCode(double value) {
    if (value != std::floor(value) && std::abs(value) != 99.9 && std::abs(value) != 999.9) {
        return false;
    }
    if (std::abs(value) < 55 || std::abs(value) > 1e12) {
        return value < 0 && value >= -10;
    }
    const std::string digits = fixedText(std::floor(std::abs(value)), 0);
    const std::size_t other = digits.find_first_not_of(digits.front());
    return digits.front() >= '5' &&
           (other == std::string::npos || (digits.front() == '9' && other == digits.size() - 1));
}

std::string unitKey(std::string_view unit) {
    std::string key = lowerCase(unit);
    std::erase(key, ' ');
    for (const std::string_view mu : {"µ", "μ", "mc"}) {
        key.replace(0, key.starts_with(mu) ? mu.size() : 0, key.starts_with(mu) ? "u" : "");
    }
    return timeUnitOf(key).empty() ? key : timeUnitOf(key);
}

} // namespace

std::vector<double> likelyMissingCodes(const CurveSet& curves, int variable) {
    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;
    std::set<double> candidates;
    long long others = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        for (const double value : curves.values(s, variable)) {
            if (looksLikeCode(value)) {
                candidates.insert(value);
            } else {
                lowest = std::min(lowest, value);
                highest = std::max(highest, value);
                ++others;
            }
        }
    }
    // The negative half of a bipolar scale, such as -3 to 3, holds answers.
    if (highest >= 1 && candidates.contains(-1) && candidates.contains(-highest)) {
        candidates.erase(candidates.find(-highest), candidates.upper_bound(-1));
    }
    std::vector<double> codes;
    for (const double code : lowest <= highest ? candidates : std::set<double>()) {
        const double gap = std::max(lowest - code, code - highest);
        // A few positive values do not show that a small negative one is out of place.
        if ((code < 0 && lowest >= 0 && (lowest > 0 || gap > 1) && (others >= 10 || code < -10)) ||
            std::abs(code) > 5 * std::max(-lowest, highest) || (gap > 3 * (highest - lowest) && std::abs(code) > 500)) {
            codes.push_back(code);
        }
    }
    return codes;
}

void dropLabelledCodes(Column& column, int rows, const InputSettings& settings, std::vector<Message>& notices) {
    std::set<double> used;
    double lowest = HUGE_VAL;
    for (int row = 0; row < rows && !column.valueLabels.empty(); ++row) {
        if (const double value = column.number(row); !std::isnan(value) && column.valueLabels.contains(value)) {
            used.insert(value);
        } else if (!std::isnan(value)) {
            lowest = std::min(lowest, value);
        }
    }
    std::vector<std::string> dropped;
    std::vector<std::string> doubtful;
    std::erase_if(used, [&](double code) {
        const std::string& label = column.valueLabels[code];
        const bool apart = (code < 0 && lowest >= 0) || looksLikeCode(code);
        const bool missing = saysNoAnswer(label) && (apart || lowest < HUGE_VAL);
        if (missing || (apart && lowest < HUGE_VAL && !namedAsMissing(code, column.name, settings))) {
            (missing ? dropped : doubtful).push_back(numberText(code) + " (" + label + ")");
        }
        return !missing;
    });
    if (!doubtful.empty()) {
        notices.push_back(inQuotes(column.name) + " has the labelled values " + listText(doubtful) +
                          " among its measurements. If they mean unknown, name them as its codes for missing values" +
                          flagHint("--missing-in") + ".");
    }
    if (!dropped.empty()) {
        notices.push_back("In " + inQuotes(column.name) +
                          ", these labelled codes were read as missing: " + listText(dropped) + ".");
        Column kept;
        for (int row = 0; row < rows; ++row) {
            if (std::isnan(column.number(row)) || !used.contains(column.number(row))) {
                kept.copyCell(row, column, row);
            }
        }
        kept.name = column.name;
        kept.valueLabels = column.valueLabels;
        column = std::move(kept);
    }
}

SeriesUnit unitOf(const Series& series, const Column* units, const Table& table) {
    SeriesUnit found;
    for (const int row : units != nullptr || !series.cells->column().texts().empty()
                             ? std::span<const int>(*series.rows)
                             : std::span<const int>()) {
        const std::string_view own =
            units != nullptr && units->textIndex(row) >= 0 ? std::string_view(units->texts()[units->textIndex(row)])
            : series.cells->typed(row) != nullptr          ? std::string_view(series.cells->typed(row)->unit)
                                                           : "";
        if (own == found.unit || std::isnan(series.cells->value(row)) || meansMissing(own, {})) {
            continue;
        }
        if (found.unit.empty()) {
            found.unit = own;
        } else if (unitKey(own) != unitKey(found.unit)) {
            found.conflict = inQuotes(series.name) + " is in " + found.unit + ", but in " + std::string(own) + " on " +
                             table.place(row) +
                             (units != nullptr ? ", by the column " + inQuotes(units->name) + "." : ".") +
                             " Convert them to one unit.";
            break;
        }
    }
    found.unit = found.unit.empty() ? series.cells->column().unit : found.unit;
    return found;
}

} // namespace flingbn
