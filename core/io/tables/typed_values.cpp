#include "core/io/tables/typed_values.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/rating_scales.h"
#include "core/io/tables/dates.h"

#include <algorithm>

namespace flingbn {
namespace {

using TypedForm = TypedValue::Form;

// A lone comma is taken for a decimal mark only where it cannot be marking thousands.
std::optional<double> looseNumber(std::string_view text) {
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
    const bool ratio = slash != std::string_view::npos && unit.size() <= 16 && unit.front() != ':' &&
                       unit.find(' ') == std::string_view::npos && slash + 1 < unit.size() &&
                       std::ranges::any_of(unit, isLetter) && unit.front() != '-' && (slash > 0 || !isDigit(unit[1]));
    static const std::vector<std::string_view> units =
        words("% ‰ ° °c °f deg mmhg kpa pa bpm kg g mg µg μg ug mcg ng pg lb lbs cm mm km m ml dl l fl iu u mv µv μv "
              "uv hz db kcal kj nm n j "
              "ms s sec min h hr hrs hours steps mmol µmol nmol ppm € $ £");
    return ratio || std::ranges::count(units, lowerCase(unit)) > 0 ? unit : std::string_view();
}

// "7h 45min", "7 h 45", "7h45m"
std::optional<double> hoursAndMinutes(std::string_view text) {
    const std::string lower = lowerCase(text);
    const std::vector<std::string_view> numbers = words(lower, "abcdefghijklmnopqrstuvwxyz, ");
    const std::vector<std::string_view> units = words(lower, "0123456789., ");
    if (numbers.size() != 2 || units.empty() || units.size() > 2 || !isDigit(lower.front()) ||
        !isOneOf(units.front(), {"h", "hr", "hrs", "hour", "hours", "std"}) ||
        (units.size() == 2 && !isOneOf(units.back(), {"m", "min", "mins", "minute", "minutes"}))) {
        return std::nullopt;
    }
    const std::optional<double> hours = parseNumber(numbers[0]);
    const std::optional<double> minutes = parseNumber(numbers[1]);
    return hours && minutes && *minutes < 60 ? std::optional(*hours + *minutes / 60) : std::nullopt;
}

// Not "03/2024", which is a month.
TypedValue numberPair(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, '/');
    if (parts.size() != 2) {
        return {};
    }
    const std::string_view unit = unitAtEnd(trimmed(parts[1]));
    const std::string_view lower = trimmed(parts[1]).substr(0, trimmed(parts[1]).size() - unit.size());
    const std::optional<double> above = looseNumber(parts[0]);
    const std::optional<double> below = looseNumber(lower);
    return above && below && std::max(*above, *below) < 1000
               ? TypedValue{TypedForm::Pair, *above, *below, std::string(unit)}
               : TypedValue();
}

// The words must be set off by a sign, unless they are a rating's, since "3 weeks" is no code.
TypedValue labelledNumber(std::string_view text) {
    std::size_t end = text.find_first_not_of("0123456789", text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    std::string_view digits = text.substr(0, end);
    std::string_view label = trimmed(text.substr(std::min(end, text.size())));
    bool setOff = false;
    for (const std::string_view sign : {"-", "\u2013", "\u2014", "=", ":", ".", ")", "(", ","}) {
        if (!setOff && label.starts_with(sign)) {
            label = trimmed(label.substr(sign.size()));
            setOff = true;
        }
    }
    if (end = text.rfind('('); text.ends_with(')') && end != std::string_view::npos && !isDigit(text.front())) {
        digits = text.substr(end + 1, text.size() - end - 2);
        label = text.substr(0, end);
        setOff = true;
    }
    const std::optional<double> number = digits.size() <= 3 ? parseNumber(digits) : std::nullopt;
    const bool worded = !label.empty() && (isLetter(label.front()) || (label.front() & 0x80) != 0);
    if (!number || !worded || (!setOff && !isRatingWord(std::string(label))) ||
        dateSeconds(text, DateOrder::DayFirst)) {
        return {};
    }
    return {TypedForm::Labelled, saysNoAnswer(label) ? missingValue : *number};
}

} // namespace

TypedValue typedValue(std::string_view text) {
    if (std::ranges::none_of(text, isDigit)) {
        return {};
    }
    const std::string unit(unitAtEnd(text));
    const std::string_view bare = trimmed(text.substr(0, text.size() - unit.size()));
    if (const std::optional<double> number = unit.empty() ? parseNumber(bare) : looseNumber(bare)) {
        return {TypedForm::Number, *number, missingValue, unit};
    }
    for (const std::string_view sign : {"<", "≤", ">", "≥"}) {
        if (const auto limit = bare.starts_with(sign) ? looseNumber(bare.substr(sign.size())) : std::nullopt) {
            return {isOneOf(sign, {"<", "≤"}) ? TypedForm::Below : TypedForm::Above, *limit, missingValue, unit};
        }
    }
    const std::optional<double> seconds =
        clockSeconds(text.ends_with('h') ? trimmed(text.substr(0, text.size() - 1)) : text);
    if (const std::optional<double> hours = seconds ? *seconds / 3600 : hoursAndMinutes(text)) {
        return {TypedForm::Duration, *hours, missingValue, "h"};
    }
    const TypedValue pair = numberPair(text);
    return pair.form == TypedForm::Pair ? pair : labelledNumber(text);
}

bool meansMissing(std::string_view text, std::span<const std::string> codes) {
    const auto isCode = [&](const std::string& code) { return sameIgnoringCase(trimmed(code), text); };
    return (text.size() <= 6 && isOneOf(lowerCase(text), {"", "na", "n/a", "n.a.", "nan", "-nan", ".", "#n/a", "#nv",
                                                          "#null!", "..", "null", "<na>"})) ||
           std::ranges::any_of(codes, isCode);
}

bool saysNoAnswer(std::string_view label) {
    const std::string key = nameKey(label);
    return isOneOf(key, {"na", "nd", "dk", "nr"}) ||
           std::ranges::any_of(
               words("know refus missing applicable inapplic noanswer notanswer noresponse nonresponse notasked "
                     "notdone notmeasured notavailable notascertained skip proxy declined prefernot"),
               [&](std::string_view part) { return key.find(part) != std::string::npos; });
}

} // namespace flingbn
