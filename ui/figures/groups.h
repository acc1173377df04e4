#pragma once

#include "core/analysis/analysis.h"

#include <array>

// The order and the colours that groups have in every list and figure. A colour is an index for FigureStyle::colour.
namespace flingbn {

/// By name, with "T2" before "T10".
std::vector<std::string> orderedGroups(const CurveSet& curves);

/// The first colour for the whole sample, and grey for a group that the curves lack.
int groupColour(const CurveSet& curves, const std::string& group);
int fitColour(const Analysis& analysis, const NamedFit& named);

using PairColours = std::array<int, 2>;
constexpr PairColours firstTwoColours = {0, 1};

/// Their groups' colours, unless those would not tell the two fits apart.
PairColours pairColours(const Analysis& analysis, int fitA, int fitB);

} // namespace flingbn
