#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Whether the variable is an amount, such as a dose, whose values at one time add up. The steps for measurements pass
/// over it.
bool addsUp(const Variable& variable, const InputSettings& settings);

/// Whether the settings make a value of this variable or trait missing, as its own code or as implausible.
bool isRuledOut(double value, const std::string& name, const InputSettings& settings);

/// The flag that makes a number a variable's own code.
Message missingCodeHint(const std::string& name, const std::string& code);

/// One value for several of a visit, which are in order, by the variable's rule.
double combineRepeats(std::span<const double> values, const Variable& variable, const InputSettings& settings);
/// "averaged", and any other rules that the settings have.
std::string repeatsText(const InputSettings& settings);

/// Empties the traits' values that are ruled out.
void dropRuledOutTraits(Dataset& data, const InputSettings& settings, Journal& journal);

/// Drops the values that are ruled out, merges draws that lie close together, and converts units, in that order.
void applyValueSteps(Dataset& data, const InputSettings& settings, Journal& journal);

} // namespace flingbn
