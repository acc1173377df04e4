#pragma once

#include <optional>
#include <string>

namespace flingbn {

/// What a cell, a header, or the name of a sheet or file says of a time.
struct TimeLabel {
    enum class Kind {
        Count,  ///< "12", "V3", "2024Q1"
        Amount, ///< "Week 4", "3 months", "0h", "25%"
        Start,  ///< "Baseline"
        Stage,  ///< "pre", "post": the value gives only their order.
        Date,   ///< The value is left to dateSeconds(), which needs the order of day and month.
        Clock,  ///< In seconds.
    };

    Kind kind = Kind::Count;
    double value = 0;
    std::string
        word; ///< What is counted, or the unit: s, min, h, days, weeks, months, years, %, or m for minutes or months.
    std::string rest;  ///< Whatever else it says. Labels that differ in this are not the same time.
    bool plain = true; ///< Whether every word of it is a usual one for times.
};

std::optional<TimeLabel> readTimeLabel(std::string_view text);

/// The unit that a word such as "wk" stands for, or nothing.
std::string timeUnitOf(std::string_view word);

/// 0 for a unit that is no duration.
double secondsPerUnit(std::string_view unit);

} // namespace flingbn
