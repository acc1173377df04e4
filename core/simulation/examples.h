#pragma once

#include "core/analysis/analysis.h"
#include "core/simulation/simulation.h"

#include <array>
#include <string_view>

// Simulated data to try the program on.
namespace flingbn {

enum class Example { Eeg, Clinic, Trial, Regions };

/// As `simulate --example` takes them, in the enumeration's order.
inline constexpr auto exampleNames = std::to_array<std::string_view>({"eeg", "clinic", "trial", "regions"});

/// Where the example has groups, `truth` is the first group's model. That of Regions joins the atlas's regions, and its
/// curves are channels.
Simulation simulateExample(Example example);
/// Its curves as a table has them, with each trait, and the outcome's time and status, repeated at every visit.
CurveSet asColumns(const CurveSet& curves);
DataSet exampleData(Example example);
/// Which example a data set is, if any.
std::optional<Example> exampleOf(const DataSet& data);

} // namespace flingbn
