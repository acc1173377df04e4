#pragma once

#include "core/data/curve_set.h"

// What variables are called on screen and in figures. Files, settings and commands keep the names as they were read.
namespace flingbn {

/// The user's label where there is one. Electrodes are in standard case, and go without what recorders add to every
/// name, as in "EEG Fp1-Ref" and "Cz..", unless two would then match.
std::vector<std::string> shownNames(const std::vector<Variable>& variables);

/// The same with "(log)" after each logarithm, for figures that have no axis to say so.
std::vector<std::string> markedNames(const std::vector<Variable>& variables);

/// A message with the variables that it mentions named as lists name them.
std::string withShownNames(const std::string& message, const std::vector<Variable>& variables);

bool isLogarithm(const Variable& variable);

/// The unit before any logarithm was taken.
std::string measuredUnit(const Variable& variable);

/// The unit that all the variables have, or nothing.
std::string sharedUnit(const std::vector<Variable>& variables);

} // namespace flingbn
