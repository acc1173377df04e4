#include "tests/support/recovery.h"

#include <algorithm>
#include <cmath>

namespace flingbn::test {

Recovery recovery(const Grid<double>& probability, const std::vector<Edge>& truth) {
    const double pairs = probability.rows() * (probability.rows() - 1.0);
    const double found = std::ranges::count_if(probability.values(), [](double value) { return value >= 0.5; });
    const double hits = std::ranges::count_if(truth, [&](Edge edge) { return probability(edge.from, edge.to) >= 0.5; });
    const double real = truth.size();
    const double scale = std::sqrt(found * real * (pairs - found) * (pairs - real));
    return {static_cast<int>(found), hits / std::max(real, 1.0), (found - hits) / std::max(found, 1.0),
            (hits * pairs - found * real) / std::max(scale, 1.0)};
}

} // namespace flingbn::test
