#pragma once

#include <algorithm>
#include <vector>

namespace flingbn {

/// The middle value, or the upper of two.
inline double median(std::vector<double> values, double ofNone = 0) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return values.empty() ? ofNone : *middle;
}

} // namespace flingbn
