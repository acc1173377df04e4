#pragma once

#include "core/data/electrodes.h"

namespace flingbn {

/// Reads the text of a position file, whose format its name gives: .locs, .loc, .ced, .elc, .sfp, .bvef, or a table of
/// name, x, y and z such as BIDS's electrodes.tsv. Throws an Error if it holds no position.
std::vector<Electrode> parsePositions(std::string bytes, std::string_view fileName);

/// The same for a file. The BIDS coordsystem.json that applies to it says which way its axes point.
std::vector<Electrode> readPositions(const std::string& path);

} // namespace flingbn
