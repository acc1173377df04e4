#pragma once

#include "core/data/curve_set.h"

// What the members of a sample are called.
namespace flingbn {

/// "epoch", "trial" or "recording" if that is what each member is, and otherwise "subject".
std::string sampleNoun(const CurveSet& curves);

/// "98 subjects"; or, where people are there more than once, "312 people (504 person-conditions)".
std::string sampleText(const CurveSet& curves);

/// sampleNoun() with a capital.
std::string sampleHeading(const CurveSet& curves);

} // namespace flingbn
