#include "core/io/tables/time_label.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/dates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

using Kind = TimeLabel::Kind;

struct Token {
    std::string word; ///< Empty for a number.
    double number = 0;
};

bool isAmong(std::string_view word, std::string_view list) {
    return std::ranges::count(words(list), word) > 0;
}

// A dash is a minus sign only where it joins nothing: in "day -2", but not in "day-2".
std::vector<Token> tokensOf(std::string_view text) {
    std::vector<Token> tokens;
    for (std::size_t at = 0, end = 1; at < text.size(); at = end++) {
        const auto inWord = [](char c) { return isLetter(c) || (c & 0x80) != 0; };
        if (isDigit(text[at])) {
            while (end < text.size() && (isDigit(text[end]) || ((text[end] == '.' || text[end] == ',') &&
                                                                end + 1 < text.size() && isDigit(text[end + 1])))) {
                ++end;
            }
            const bool negative = at > 0 && text[at - 1] == '-' &&
                                  (at == 1 || std::string_view(" _(=").find(text[at - 2]) != std::string_view::npos);
            tokens.push_back(
                {{}, (negative ? -1 : 1) * parseDecimal(std::string(text.substr(at, end - at))).value_or(NAN)});
        } else if (inWord(text[at]) || text[at] == '%') {
            while (end < text.size() && text[at] != '%' && inWord(text[end])) {
                ++end;
            }
            tokens.push_back({std::string(text.substr(at, end - at))});
        }
    }
    // REDCap ends an event's name with its arm.
    const auto arm = std::ranges::find(tokens, "arm", &Token::word);
    tokens.erase(arm == tokens.begin() ? tokens.end() : arm, tokens.end());
    return tokens;
}

std::optional<double> stageOf(std::string_view word) {
    constexpr std::array stages = {"screening screen",
                                   "pre before pretest predose preop pretreatment",
                                   "baseline bl base basal enrolment enrollment randomisation randomization",
                                   "mid during midline",
                                   "post after posttest postdose postop posttreatment end endline final discharge",
                                   "follow followup fu recovery"};
    const auto found = std::ranges::find_if(stages, [&](const char* list) { return isAmong(word, list); });
    return found == stages.end() ? std::nullopt : std::optional<double>(found - stages.begin() - 2);
}

bool isCounted(std::string_view word) {
    return isAmong(
        word, "t x v tp time timepoint point wave visit session cycle round period occasion sweep ses phase sample");
}

bool isFiller(std::string_view word) {
    return isAmong(word, "up of at the and test dose op treatment study st nd rd th");
}

// Takes each number that has a unit beside it out of the tokens. A unit after its number goes first: "visit 2 week 4"
// is still week 4, because the number after that unit has none of its own.
std::optional<TimeLabel> takeAmount(std::vector<Token>& tokens) {
    std::optional<TimeLabel> amount;
    const auto isNumber = [&](std::size_t i) { return i < tokens.size() && tokens[i].word.empty(); };
    const auto unitAt = [&](std::size_t i) { return i < tokens.size() ? timeUnitOf(tokens[i].word) : ""; };
    std::size_t last = tokens.size();
    while (last > 0 && !isNumber(last - 1)) {
        --last;
    }
    const bool unitsFollow = !unitAt(last).empty();
    for (std::size_t i = 0; i + 1 < tokens.size();) {
        const std::string unit = unitAt(unitsFollow ? i + 1 : i);
        const std::size_t number = unitsFollow ? i : i + 1;
        if (unit.empty() || !isNumber(number) || (!unitsFollow && tokens[i].word == "s")) {
            ++i;
            continue;
        }
        const std::string own = unit == "m" && amount ? (amount->word == "h" ? "min" : "months") : unit;
        const double earlier = amount ? amount->value * secondsPerUnit(amount->word) / secondsPerUnit(own) : 0;
        amount = TimeLabel{Kind::Amount, earlier + tokens[number].number, own};
        tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(i),
                     tokens.begin() + static_cast<std::ptrdiff_t>(i) + 2);
    }
    return amount;
}

std::optional<TimeLabel> quarterOf(const std::vector<Token>& tokens) {
    const bool yearFirst = tokens.size() == 3 && tokens[0].word.empty();
    if (tokens.size() != 3 || !isAmong(tokens[yearFirst ? 1 : 0].word, "q qtr quarter m")) {
        return std::nullopt;
    }
    const double year = tokens[yearFirst ? 0 : 2].number;
    const double part = tokens[yearFirst ? 2 : 1].number;
    const double parts = tokens[yearFirst ? 1 : 0].word == "m" ? 12 : 4;
    return year >= 1800 && part >= 1 && part <= parts
               ? std::optional(TimeLabel{Kind::Count, year + (part - 1) / parts, "year"})
               : std::nullopt;
}

std::optional<TimeLabel> labelOfTokens(std::vector<Token> tokens) {
    const std::optional<TimeLabel> amount = takeAmount(tokens);
    TimeLabel label = amount.value_or(TimeLabel());
    std::vector<double> numbers;
    std::optional<double> stage;
    std::string stageWord;
    std::string counted;
    for (const Token& token : tokens) {
        if (token.word.empty()) {
            numbers.push_back(token.number);
        } else if (const std::optional<double> own = stageOf(token.word)) {
            stage = stage.value_or(*own);
            stageWord = stageWord.empty() ? token.word : stageWord;
        } else if (!isFiller(token.word)) {
            counted += token.word;
            label.plain = label.plain && isCounted(token.word);
            label.rest += isCounted(token.word) ? "" : token.word;
        }
    }
    if (amount) {
        label.value *= stage == -1 && label.value > 0 && secondsPerUnit(label.word) < secondsPerDay ? -1 : 1;
        std::ranges::for_each(numbers, [&](double number) { label.rest += " " + numberText(number); });
        label.rest += stage == -1 || stage == 2 ? stageWord : "";
    } else if (numbers.size() == 1) {
        label.value = numbers.front();
        label.word = counted.empty() ? stageWord : counted;
    } else if (numbers.empty() && stage) {
        label.kind = stage == 0 ? Kind::Start : Kind::Stage;
        label.value = *stage;
    } else {
        return std::nullopt;
    }
    return std::isfinite(label.value) ? std::optional(label) : std::nullopt;
}

} // namespace

std::optional<TimeLabel> readTimeLabel(std::string_view text) {
    if (const std::optional<double> number = parseNumber(text)) {
        return TimeLabel{Kind::Count, *number};
    }
    if (const std::optional<double> clock = clockSeconds(text)) {
        return TimeLabel{Kind::Clock, *clock};
    }
    if (dateSeconds(text, DateOrder::DayFirst) || dateSeconds(text, DateOrder::MonthFirst)) {
        return TimeLabel{Kind::Date};
    }
    // The World Bank writes "2001 [YR2001]".
    std::string lower = lowerCase(text.substr(0, text.find(" [")));
    if (const std::size_t minus = lower.find("\u2212"); minus != std::string::npos) {
        lower.replace(minus, 3, "-");
    }
    if (const std::size_t space = lower.rfind(' '); space != std::string::npos) { // "day 2 08:30"
        if (const std::optional<double> clock = clockSeconds(std::string_view(lower).substr(space + 1))) {
            lower.replace(space, lower.size(), " hour " + numberText(*clock / 3600));
        }
    }
    const std::vector<Token> tokens = tokensOf(lower);
    const std::optional<TimeLabel> quarter = quarterOf(tokens);
    return quarter ? quarter : labelOfTokens(tokens);
}

std::string timeUnitOf(std::string_view word) {
    constexpr std::array units = {"ms msec milliseconds",
                                  "s sec secs second seconds",
                                  "min mins minute minutes",
                                  "h hr hrs hour hours stunde heure",
                                  "days d day tag jour",
                                  "weeks w wk wks week woche",
                                  "months mo mos mon mth mths month monat mois",
                                  "years y yr yrs year jahr année annee",
                                  "% pct percent",
                                  "m"};
    const auto found = std::ranges::find_if(units, [&](const char* list) { return isAmong(word, list); });
    return found == units.end() ? "" : std::string(words(*found).front());
}

double secondsPerUnit(std::string_view unit) {
    constexpr double day = secondsPerDay;
    static const std::map<std::string_view, double> seconds = {{"ms", 1e-3},
                                                               {"s", 1},
                                                               {"min", 60},
                                                               {"h", 3600},
                                                               {"days", day},
                                                               {"weeks", 7 * day},
                                                               {"months", 365.25 * day / 12},
                                                               {"years", 365.25 * day}};
    return seconds.contains(unit) ? seconds.at(unit) : 0;
}

} // namespace flingbn
