#pragma once

#include <string>
#include <vector>

namespace flingbn {

// The program's own outputs may lie in a folder of data, and must not be read as more of it.

/// Whether the file is a table of results, or was noted by noteOutput().
bool isOwnOutput(const std::string& path);

/// If the file lies within one of the input folders, adds its name to a hidden list beside it.
void noteOutput(const std::string& path, const std::vector<std::string>& inputs);

} // namespace flingbn
