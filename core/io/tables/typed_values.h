#pragma once

#include "core/data/table.h"

#include <span>

namespace flingbn {

/// A measurement as people type it.
struct TypedValue {
    enum class Form {
        Text,
        Number,   ///< "120", "120 mmHg", "95%"
        Below,    ///< "<0.5"
        Above,    ///< ">500"
        Pair,     ///< "120/80"
        Duration, ///< "7:45", "7h 45min", "11:30 PM"; in hours.
        Labelled, ///< "3 - Sometimes", "Often (4)"
    };

    Form form = Form::Text;
    double value = missingValue;
    double second = missingValue; ///< Below the stroke of a pair.
    std::string unit;
};

TypedValue typedValue(std::string_view text);

/// Whether the text is a usual spelling of a missing value, or one of the user's codes.
bool meansMissing(std::string_view text, std::span<const std::string> codes);

/// Whether a label or an answer says that there was no answer, as "Don't know" and "Refused" do.
bool saysNoAnswer(std::string_view label);

} // namespace flingbn
