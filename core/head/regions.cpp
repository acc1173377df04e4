#include "core/head/regions.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn::head {
namespace {

constexpr int denseCap = 32;

/// A region reaches a little less than halfway to the nearest other, within what is usual for a part of a lobe.
double radiusOf(const Region& region, const std::vector<Region>& all) {
    double nearest = HUGE_VAL;
    for (const Region& other : all) {
        nearest = &other == &region ? nearest : std::min(nearest, distance(region.centre, other.centre));
    }
    return std::clamp(0.4 * nearest, 10.0, 25.0);
}

} // namespace

std::vector<Region> atlasFor(int electrodes) {
    const std::vector<Region> lobes = {{"frontal", {30, 38, 28}},
                                       {"central", {38, -18, 54}},
                                       {"temporal", {57, -24, -5}},
                                       {"parietal", {34, -60, 45}},
                                       {"occipital", {23, -88, 8}}};
    const std::vector<Region> parts = {{"frontal pole", {21, 55, 9}},
                                       {"lateral frontal", {45, 24, 20}},
                                       {"superior frontal", {20, 17, 54}},
                                       lobes[1],
                                       lobes[2],
                                       {"inferior parietal", {50, -54, 31}},
                                       {"superior parietal", {21, -61, 55}},
                                       lobes[4]};
    std::vector<Region> regions;
    for (const auto& [name, right] : electrodes < denseCap ? lobes : parts) {
        regions.push_back({"L " + name, {-right[0], right[1], right[2]}});
        regions.push_back({"R " + name, right});
    }
    return regions;
}

std::vector<Matrix> sphericalGains(const std::vector<Region>& regions, std::span<const Position> electrodes) {
    constexpr int points = 7;
    std::vector<Position> placed(electrodes.size());
    std::ranges::transform(electrodes, placed.begin(), onSphere);
    std::vector<Matrix> all;
    for (const Region& region : regions) {
        Matrix& gains = all.emplace_back(3 * points, static_cast<int>(placed.size()));
        for (int k = 0; k < points; ++k) {
            Point point = region.centre;
            point[k % 3] += k == points - 1 ? 0 : (k < 3 ? 1 : -1) * radiusOf(region, regions);
            std::ranges::copy(transposed(leadField(placed, point)).values(), gains.row(3 * k).begin());
        }
    }
    return all;
}

std::vector<Matrix> gainsWithin(const std::vector<Region>& regions, const LeadField& field) {
    std::vector<Matrix> all;
    for (const Region& region : regions) {
        // As far out as a ball whose mean square is that of the spherical head's points.
        const double reach = 1.3 * radiusOf(region, regions);
        Vector values;
        for (int row = 0; row < field.gains.rows(); ++row) {
            if (distance(field.places[row], region.centre) <= reach) {
                std::ranges::copy(field.gains.row(row), std::back_inserter(values));
            }
        }
        if (dot(values, values) == 0) {
            throw Error("The lead field has no source in the region " + inQuotes(region.name) +
                        ". Both need their places in MNI millimetres.");
        }
        const int electrodes = field.gains.columns();
        std::ranges::copy(values,
                          all.emplace_back(static_cast<int>(values.size()) / electrodes, electrodes).values().begin());
    }
    return all;
}

} // namespace flingbn::head
