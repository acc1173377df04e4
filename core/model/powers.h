#pragma once

#include "core/model/fit_settings.h"

#include <string>

namespace flingbn {

/// A value at a power, where the power 0 stands for the logarithm.
double atPower(double value, double power);
/// The value that gives `fitted` at that power.
double beforePower(double fitted, double power);

/// "Because they are strongly skewed, a and b were fitted as logarithms and c as a square root."
std::string powersText(const Powers& powers);

} // namespace flingbn
