#pragma once

#include "core/head/sphere.h"

namespace flingbn::head {

struct Region {
    std::string name;
    Point centre = {};
};

/// Fewer electrodes cannot tell the lobes apart.
constexpr int leastElectrodes = 16;

/// The lobes, or with 32 electrodes or more their parts, on either side.
std::vector<Region> atlasFor(int electrodes);

/// What the electrodes see of some sources.
struct LeadField {
    std::vector<Point> places;
    Matrix gains; ///< [source, electrode]
};

/// Each region's sources in the spherical head: three dipoles at its centre, and as many at six points around it.
std::vector<Matrix> sphericalGains(const std::vector<Region>& regions, std::span<const Position> electrodes);

/// Each region's rows of a lead field. Throws an Error for a region that none of them is near.
std::vector<Matrix> gainsWithin(const std::vector<Region>& regions, const LeadField& field);

} // namespace flingbn::head
