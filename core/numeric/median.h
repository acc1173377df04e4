#pragma once

#include <algorithm>
#include <vector>

namespace flingbn {

/// The middle value, or 0 if there are none.
inline double median(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return values.empty() ? 0 : *middle;
}

} // namespace flingbn
