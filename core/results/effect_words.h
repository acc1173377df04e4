#pragma once

#include "core/posterior/slopes.h"
#include "core/results/number_table.h"

#include <array>
#include <string_view>

namespace flingbn {

// The size and sign of an edge, in tables and in words.

inline constexpr auto effectColumns = std::to_array<std::string_view>(
    {"effect", "effect_lower", "effect_upper", "explained", "slope_share", "effect_unit", "assumed"});

/// A cell for each of effectColumns.
void addEffectCells(std::vector<NumberCell>& row, const std::vector<Variable>& variables, const Slopes& slopes,
                    Edge edge, bool assumed);

/// "g/dL per mg/dL", or nothing if neither has a unit.
std::string slopeUnit(const Variable& cause, const Variable& effect);

/// The same for an edge; nothing for a correlation.
std::string slopeUnit(const std::vector<Variable>& variables, Edge edge, const EdgeSlope* slope);

/// "−0.12 (−0.15 to −0.09)".
std::string slopeText(const EdgeSlope& slope);

/// "Where bilirubin is 1 mg/dL higher, albumin is 0.12 g/dL lower (95% interval 0.09 to 0.15). ..."
std::string effectSentence(const std::vector<Variable>& variables, Edge edge, const EdgeSlope& slope,
                           const TimeAxis& axis = {});

/// "23%", or "<1%".
std::string wholePercent(double share);

} // namespace flingbn
