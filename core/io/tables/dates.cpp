#include "core/io/tables/dates.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/date_cells.h"
#include "core/io/tables/time_zones.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

namespace flingbn {
namespace {

// -1 unless the text is one to six digits.
int wholeNumber(std::string_view text) {
    return !text.empty() && text.size() <= 6 && std::ranges::all_of(text, isDigit)
               ? static_cast<int>(*parseNumber(text))
               : -1;
}

// The runs of digits and of letters, so that "01mar2024" has three.
std::vector<std::string_view> dateParts(std::string_view text) {
    std::vector<std::string_view> parts;
    for (std::string_view word : words(text, " ,./-")) {
        while (!word.empty()) {
            const std::size_t length = std::ranges::find(word, !isDigit(word.front()), isDigit) - word.begin();
            if (!isOneOf(word.substr(0, length),
                         {"t", "st", "nd", "rd", "th", "at", "mon", "tue", "wed", "thu", "fri", "sat", "sun"}) &&
                (length < 6 || !word.substr(0, length).ends_with("day"))) {
                parts.push_back(word.substr(0, length));
            }
            word.remove_prefix(length);
        }
    }
    return parts;
}

std::optional<double> daySeconds(std::string_view text, DateOrder order) {
    std::vector<std::string_view> parts = dateParts(text);
    // A month counts from its first day: "2024-01", "01/2024" or "Jan 2024".
    if (parts.size() == 2 && text.find_first_of(".,") == std::string_view::npos &&
        (parts[0].size() == 4) != (parts[1].size() == 4)) {
        const bool yearFirst = parts[0].size() == 4 && isDigit(parts[0][0]);
        const std::string_view month = parts[yearFirst ? 1 : 0];
        const int year = wholeNumber(parts[yearFirst ? 0 : 1]);
        if (year >= 1800 && year < 2300 && (month.size() == 2 || monthNamed(month) > 0)) {
            parts = {parts[yearFirst ? 0 : 1], month, "1"};
        }
    }
    if (parts.size() != 3) {
        return std::nullopt;
    }
    const bool dotted = text.find('.') != std::string_view::npos;
    if (parts[0].size() == 4 && isDigit(parts[0][0])) {
        std::swap(parts[0], parts[2]);
    } else if (monthNamed(parts[0]) > 0 || (monthNamed(parts[1]) == 0 && order == DateOrder::MonthFirst && !dotted)) {
        std::swap(parts[0], parts[1]);
    }
    const int day = wholeNumber(parts[0]);
    const int month = std::max(monthNamed(parts[1]), wholeNumber(parts[1]));
    int year = wholeNumber(parts[2]);
    if (day < 1 || day > 31 || month > 12 || year < 0 || (parts[2].size() != 2 && parts[2].size() != 4)) {
        return std::nullopt;
    }
    year += parts[2].size() == 4 ? 0 : year < 69 ? 2000 : 1900; // as POSIX has it
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    return date.ok() ? std::optional(secondsPerDay * std::chrono::sys_days(date).time_since_epoch().count())
                     : std::nullopt;
}

} // namespace

int monthNamed(std::string_view word) {
    constexpr std::array<std::string_view, 12> months = {"january",   "february", "march",    "april",
                                                         "may",       "june",     "july",     "august",
                                                         "september", "october",  "november", "december"};
    const auto found = std::ranges::find_if(
        months, [&](std::string_view month) { return word.size() >= 3 && month.starts_with(word); });
    return found == months.end() ? 0 : static_cast<int>(found - months.begin()) + 1;
}

std::optional<double> clockSeconds(std::string_view text) {
    std::string clock = lowerCase(text);
    const bool afternoon = clock.ends_with("pm");
    const bool twelveHours = afternoon || clock.ends_with("am");
    const bool negative = clock.starts_with('-');
    clock.resize(clock.size() - (twelveHours ? 2 : 0));
    std::ranges::replace(clock, ',', '.');
    const std::vector<std::string_view> parts = split(trimmed(clock).substr(negative ? 1 : 0), ':');
    if (parts.size() < 2 || parts.size() > 3) {
        return std::nullopt;
    }
    const int hours = wholeNumber(parts[0]);
    const int minutes = wholeNumber(parts[1]);
    const double seconds = parts.size() == 3 ? parseNumber(parts[2]).value_or(-1) : 0;
    if (hours < 0 || minutes < 0 || minutes > 59 || seconds < 0 || seconds >= 61 || (twelveHours && hours > 12)) {
        return std::nullopt;
    }
    const double total = 3600.0 * (twelveHours ? hours % 12 + (afternoon ? 12 : 0) : hours) + 60 * minutes + seconds;
    return negative ? -total : total;
}

std::optional<double> dateSeconds(std::string_view text, DateOrder order, bool local) {
    const std::string lower = lowerCase(text);
    const std::size_t colon = lower.find(':');
    if (colon == std::string::npos) {
        return daySeconds(lower, order);
    }
    const std::size_t clock = colon == 0 ? 0 : lower.find_last_not_of("0123456789", colon - 1) + 1;
    std::size_t end = std::min(lower.find_first_not_of("0123456789:.,", clock), lower.size());
    if (const std::size_t word = std::min(lower.find_first_not_of(' ', end), lower.size());
        isOneOf(lower.substr(word, 3), {"am", "pm", "am ", "pm ", "am+", "pm+", "am-", "pm-"})) {
        end = word + 2;
    }
    std::string date = lower.substr(0, clock);
    std::string_view zone = trimmed(text.substr(end));
    // "Thu Mar 28 09:00:00 CET 2024"
    if (const std::size_t year = zone.rfind(' ') + 1; zone.size() == year + 4 && wholeNumber(zone.substr(year)) > 0) {
        date.append(zone.substr(year));
        zone = zone.substr(0, year);
    }
    const std::optional<double> day = daySeconds(date, order);
    const std::optional<double> time = clockSeconds(std::string_view(lower).substr(clock, end - clock));
    if (!day || !time) {
        return std::nullopt;
    }
    return *day + *time - (local || zone.empty() ? 0 : zoneOffset(zone, *day + *time).value_or(NAN));
}

} // namespace flingbn
