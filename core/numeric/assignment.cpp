#include "core/numeric/assignment.h"

#include <cmath>

namespace flingbn {

// Rows join one at a time, along the shortest path that ends at a free column. Prices on the columns keep every step of
// such a path from being negative, so Dijkstra's method finds it.
std::vector<int> cheapestAssignment(const Matrix& costs) {
    const int size = costs.rows();
    std::vector<int> rowOf(size, -1);
    Vector prices(size);
    for (int joining = 0; joining < size; ++joining) {
        Vector distances(size, HUGE_VAL);
        std::vector<int> reachedFrom(size, -1);
        std::vector<char> settled(size);
        int column = -1;
        for (int row = joining; row >= 0; row = rowOf[column]) {
            const double start = column < 0 ? 0 : distances[column] - (costs(row, column) - prices[column]);
            int nearest = -1;
            for (int other = 0; other < size; ++other) {
                if (settled[other] != 0) {
                    continue;
                }
                if (const double distance = start + costs(row, other) - prices[other]; distance < distances[other]) {
                    distances[other] = distance;
                    reachedFrom[other] = column;
                }
                nearest = nearest < 0 || distances[other] < distances[nearest] ? other : nearest;
            }
            column = nearest;
            settled[column] = 1;
        }
        for (int other = 0; other < size; ++other) {
            prices[other] += settled[other] != 0 ? distances[other] - distances[column] : 0;
        }
        for (; column >= 0; column = reachedFrom[column]) {
            rowOf[column] = reachedFrom[column] < 0 ? joining : rowOf[reachedFrom[column]];
        }
    }
    return rowOf;
}

} // namespace flingbn
