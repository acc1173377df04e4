#include "core/data/powers.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

double atPower(double value, double power) {
    return power == 0 ? std::log(value) : std::pow(value, power);
}

double beforePower(double fitted, double power) {
    return power == 1 ? fitted : power == 0 ? std::exp(fitted) : std::pow(std::max(fitted, 0.0), 1 / power);
}

std::string powersText(const Powers& powers) {
    std::string text = powers.size() == 1 ? "Because it is strongly skewed," : "Because they are strongly skewed,";
    bool first = true;
    for (const auto& [power, noun] : {std::pair(0.0, "logarithm"), std::pair(0.5, "square root")}) {
        std::vector<std::string> names;
        for (const NamedPower& named : powers) {
            if (named.power == power) {
                names.push_back(named.variable);
            }
        }
        if (!names.empty()) {
            const bool one = names.size() == 1;
            text += (first ? " " : ", and ") + fullList(names) +
                    (!first ? ""
                     : one  ? " was fitted"
                            : " were fitted") +
                    (one ? " as its " : " as their ") + noun + (one ? "" : "s");
            first = false;
        }
    }
    return text + ".";
}

} // namespace flingbn
