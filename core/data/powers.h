#pragma once

#include <string>
#include <vector>

namespace flingbn {

/// A variable that is fitted as a power of its values: 0.5 for their square root, or 0 for their logarithm.
struct NamedPower {
    std::string variable;
    double power = 0;
    bool operator==(const NamedPower&) const = default;
};

using Powers = std::vector<NamedPower>;

/// A value at a power, where the power 0 stands for the logarithm.
double atPower(double value, double power);
/// The value that gives `fitted` at that power.
double beforePower(double fitted, double power);

/// "Because they are strongly skewed, a and b were fitted as logarithms and c as a square root."
std::string powersText(const Powers& powers);

} // namespace flingbn
