#include "core/prepare/placement.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

using Positions = std::vector<std::optional<Position>>;

// One of the eight ways to lay two horizontal axes: 0 leaves them be.
Position turned(Position p, int way) {
    if ((way & 4) != 0) {
        std::swap(p.x, p.y);
    }
    return {(way & 1) != 0 ? -p.x : p.x, (way & 2) != 0 ? -p.y : p.y, p.z};
}

double polarOf(const Position& p) {
    return std::acos(std::clamp(p.z, -1.0, 1.0));
}

/// What it takes to bring a measured head into line with the 10-05 system.
struct Alignment {
    int way = 0;
    double polarScale = 1;
    bool hopeless = false;

    Position apply(const Position& measured) const {
        const Position p = turned(measured, way);
        const double polar = std::min(polarOf(p) * polarScale, std::numbers::pi);
        const double azimuth = std::atan2(p.y, p.x);
        return {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)};
    }
};

Alignment align(std::span<const Electrode> electrodes) {
    const std::vector<std::string> names = namesOf(electrodes);
    const Positions measured = measuredPositions(names, electrodes);
    const Positions standard = standardPositions(names);
    std::array<double, 8> agreement = {};
    double measuredPolar = 0;
    double standardPolar = 0;
    int compared = 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (measured[i] && standard[i]) {
            for (int way = 0; way < 8; ++way) {
                const Position p = turned(*measured[i], way);
                agreement[way] += p.x * standard[i]->x + p.y * standard[i]->y + p.z * standard[i]->z;
            }
            measuredPolar += polarOf(*measured[i]);
            standardPolar += polarOf(*standard[i]);
            ++compared;
        }
    }
    if (compared < 6) {
        return {};
    }
    const auto best = std::ranges::max_element(agreement);
    const int way = *best - agreement[0] > 0.15 * compared ? static_cast<int>(best - agreement.begin()) : 0;
    return {way, standardPolar / measuredPolar, *best < 0.7 * compared || !std::isnormal(measuredPolar)};
}

} // namespace

Positions placeElectrodes(std::span<const std::string> names, std::span<const Electrode> measured, Journal& journal) {
    Positions positions = standardPositions(names);
    const Alignment alignment = align(measured);
    if (alignment.hopeless) {
        journal.notice(
            "The electrode positions do not fit the electrodes' names, so the standard 10-05 positions are used.");
        return positions;
    }
    if (alignment.way != 0) {
        journal.notice("By the electrodes' names, their positions had the head turned or mirrored. They were set "
                       "right; check left against right.");
    }
    const Positions found = measuredPositions(names, measured);
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (found[i]) {
            positions[i] = alignment.apply(*found[i]);
        }
    }
    return positions;
}

void requireSomePlaced(std::span<const std::string> names, std::span<const Electrode> measured,
                       const std::string& file) {
    if (!file.empty() &&
        std::ranges::none_of(measuredPositions(names, measured), &std::optional<Position>::has_value)) {
        throw Error(file + " places none of the channels. It has " + listText(namesOf(measured), 5) +
                    ", and the data have " + listText(names, 5) + ".");
    }
}

} // namespace flingbn
