#pragma once

#include "core/data/input_settings.h"

#include <span>

// Criteria for keeping rows and subjects, as InputSettings::where has them.
namespace flingbn {

/// Whether a cell passes every comparison that `where` has for `column`, and has one of any values or ranges. A missing
/// value passes no comparison. Throws an Error for a comparison with what is neither a number nor a date.
bool isWanted(std::string_view text, std::string_view column, std::span<const NamedValue> where);

/// The criteria of each column, in order of first appearance.
std::vector<std::vector<NamedValue>> criteriaByColumn(std::span<const NamedValue> where);

/// "stage = 3 or 4 and age ≥ 50"
std::string criteriaText(std::span<const NamedValue> where);

} // namespace flingbn
