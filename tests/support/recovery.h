#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"

#include <vector>

namespace flingbn::test {

/// How the edges with probability 0.5 or more compare with the true ones.
struct Recovery {
    int found = 0;
    double truePositiveRate = 0;
    double falseDiscoveryRate = 0;
    double matthews = 0;
};

Recovery recovery(const Grid<double>& probability, const std::vector<Edge>& truth);

} // namespace flingbn::test
