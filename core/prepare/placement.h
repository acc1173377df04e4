#pragma once

#include "core/base/journal.h"
#include "core/data/electrodes.h"

namespace flingbn {

/// The place on the scalp of each name: among the measured electrodes if it is there, and otherwise in the 10-05
/// system. A measured head that its own electrode names show to be turned or mirrored is set right, with a notice, and
/// its heights are brought to the scale of the 10-05 system.
std::vector<std::optional<Position>> placeElectrodes(std::span<const std::string> names,
                                                     std::span<const Electrode> measured, Journal& journal);

/// Throws an Error if `file` is not empty and its electrodes place none of the names.
void requireSomePlaced(std::span<const std::string> names, std::span<const Electrode> measured,
                       const std::string& file);

} // namespace flingbn
