#pragma once

#include "core/base/grid.h"
#include "core/data/curve_set.h"

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

namespace flingbn::test {

/// The truth of NAME.csv is in NAME.truth.csv, whose first two columns are the cause and the effect.
inline Grid<int> truthOf(const std::string& path, const CurveSet& curves) {
    std::map<std::string, int> indices;
    for (const Variable& variable : curves.variables()) {
        indices.emplace(variable.name, static_cast<int>(indices.size()));
    }
    Grid<int> truth(curves.variableCount(), curves.variableCount());
    std::ifstream file(path.substr(0, path.rfind('.')) + ".truth.csv");
    std::string line;
    for (std::getline(file, line); std::getline(file, line);) {
        std::ranges::replace(line, ',', ' ');
        std::string from;
        std::string to;
        std::istringstream(line) >> from >> to;
        truth(indices.at(from), indices.at(to)) = 1;
    }
    return truth;
}

} // namespace flingbn::test
