#include "core/io/tables/date_cells.h"

#include <chrono>
#include <cmath>

namespace flingbn {
namespace {

std::string padded(long long value, std::size_t digits) {
    std::string text = std::to_string(value);
    return text.insert(0, digits - std::min(digits, text.size()), '0');
}

} // namespace

std::string dateCell(double days) {
    if (!(days > -350'000 && days < 2'900'000)) {
        return {};
    }
    const double seconds = std::round(days * 86'400'000) / 1000;
    const double whole = std::floor(seconds / secondsPerDay);
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(whole)))};
    const std::string day = padded(static_cast<int>(date.year()), 4) + "-" +
                            padded(static_cast<unsigned>(date.month()), 2) + "-" +
                            padded(static_cast<unsigned>(date.day()), 2);
    return seconds == whole * secondsPerDay ? day : day + " " + durationCell(seconds - whole * secondsPerDay);
}

std::string durationCell(double seconds) {
    if (!(std::abs(seconds) < 1e12)) {
        return {};
    }
    const long long total = std::llround(std::abs(seconds) * 1000);
    std::string text = seconds < 0 ? "-" : "";
    text += padded(total / 3'600'000, 2) + ":" + padded(total / 60'000 % 60, 2) + ":" + padded(total / 1000 % 60, 2);
    return total % 1000 == 0 ? text : text + "." + padded(total % 1000, 3);
}

} // namespace flingbn
