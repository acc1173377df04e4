#pragma once

namespace flingbn {

/// Row lengths are multiples of this, so that no kernel needs a remainder loop.
constexpr int laneCount = 8;

/// `count` rows of `length` numbers, one after another. A row usually holds one quantity for every subject.
struct ConstRowSpan {
    const double* data;
    int count;
    int length;
};

struct RowSpan {
    double* data;
    int count;
    int length;
};

} // namespace flingbn
