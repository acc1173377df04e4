#pragma once

#include "core/data/curve_set.h"

// What the members of a sample are called.
namespace flingbn {

/// "epoch", "trial" or "recording" if that is what each member is, and otherwise "subject".
std::string sampleNoun(const CurveSet& curves);

/// The same with a capital.
std::string sampleHeading(const CurveSet& curves);

} // namespace flingbn
