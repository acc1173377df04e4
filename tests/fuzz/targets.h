#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace flingbn::test {

/// A parser, with sound inputs to start from.
struct FuzzTarget {
    std::string name;
    /// Returns whether the input was accepted. Anything that it throws is a fault: refusing with an Error is not.
    bool (*run)(std::string_view bytes);
    std::vector<std::string> seeds;
};

const std::vector<FuzzTarget>& fuzzTargets();

} // namespace flingbn::test
