#pragma once

#include "core/data/curve_set.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// A point on the head in any unit, with the axes of Position.
struct Electrode {
    std::string name;
    double x = 0;
    double y = 0;
    double z = 0;
};

/// What identifies each channel's electrode: its name without case, padding, trailing dots, a leading "EEG " or a
/// reference suffix that most of the channels share, and with T3 to T6 under their modern names.
std::vector<std::string> electrodeKeys(std::span<const std::string> names);

/// The place of each name in the ideal 10-05 system, whose equator runs through Nz, T9, Iz and T10. Where fewer than
/// half are in the system, none is placed: C3 among blood tests is not an electrode.
std::vector<std::optional<Position>> standardPositions(std::span<const std::string> names);

/// The place of each name among measured electrodes, as a direction from the centre of the sphere that fits them.
std::vector<std::optional<Position>> measuredPositions(std::span<const std::string> names,
                                                       std::span<const Electrode> electrodes);

/// The point at `polar` degrees from the crown and `azimuth` degrees from the right ear towards the nose.
Electrode electrodeAt(std::string name, double polar, double azimuth);

} // namespace flingbn
