#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// Every file that a run may write: the analysis, and then the tables made from it.
inline constexpr auto outputNames = std::to_array<std::string_view>(
    {"analysis.flingbn", "edges.csv", "basis.csv", "edges_a.csv", "basis_a.csv", "edges_b.csv", "basis_b.csv",
     "edges_shared.csv", "basis_shared.csv", "differences.csv", "own_effects.csv", "doubts.csv", "validation.csv",
     "subjects.csv", "summary.json"});

// The program's own outputs may lie in a folder of data, and must not be read as more of it.

/// Whether the file is a table of results, or was noted by noteOutput().
bool isOwnOutput(const std::string& path);

/// If the file lies within one of the input folders, adds its name to a hidden list beside it.
void noteOutput(const std::string& path, const std::vector<std::string>& inputs);

} // namespace flingbn
