#include "core/results/regions.h"

#include <algorithm>
#include <string_view>

namespace flingbn {

NumberTable regionTable(std::span<const ScalpRegion> regions, std::span<const Edge> arrows) {
    Grid<double> counts(regionCount, regionCount);
    for (const Edge edge : arrows) {
        ++counts(static_cast<int>(regions[edge.from]), static_cast<int>(regions[edge.to]));
    }
    std::vector<ScalpRegion> present(regions.begin(), regions.end());
    std::ranges::sort(present);
    present.erase(std::ranges::unique(present).begin(), present.end());

    NumberTable table{.columns = {"from"}};
    for (const ScalpRegion from : present) {
        table.columns.push_back(regionName(from));
        std::vector<NumberCell>& row = table.rows.emplace_back(1, regionName(from));
        for (const ScalpRegion to : present) {
            row.emplace_back(counts(static_cast<int>(from), static_cast<int>(to)));
        }
    }
    return table;
}

} // namespace flingbn
