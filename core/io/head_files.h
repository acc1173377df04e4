#pragma once

#include "core/base/grid.h"
#include "core/data/electrodes.h"

namespace flingbn {

/// A table of name, x, y and z in MNI millimetres. Throws an Error that names the fault.
std::vector<Electrode> readRegions(const std::string& path);

/// A table with a row for each source: x, y and z in MNI millimetres, and then a column for each electrode. The result
/// has those three columns and then one for each of `channels`. Throws an Error that names the fault.
Grid<double> readLeadField(const std::string& path, const std::vector<std::string>& channels);

} // namespace flingbn
