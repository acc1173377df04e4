#pragma once

#include "core/data/curve_set.h"

#include <string>

namespace flingbn {

/// A table headed subject,time,<variables> that reads back as the same curves. If there are groups, a group column
/// follows the subject. A variable not measured at one of a subject's times has an empty cell.
std::string curvesCsv(const CurveSet& curves);

} // namespace flingbn
