#pragma once

#include "core/numeric/row_span.h"

#include <algorithm>
#include <vector>

namespace flingbn {

/// Where entry (row, column <= row) of a symmetric or triangular matrix stands when its rows are packed end to end.
constexpr int packedIndex(int row, int column) {
    return row * (row + 1) / 2 + column;
}

constexpr int packedSize(int dimension) {
    return packedIndex(dimension, 0);
}

constexpr int paddedLength(int width) {
    return (width + laneCount - 1) / laneCount * laneCount;
}

/// Rows of numbers, aligned and padded for the kernels. The padding takes part in sums along a row, so callers keep
/// it at zero in at least one factor of every product.
class Rows {
public:
    Rows() = default;
    /// All zero.
    Rows(int count, int width) { reshape(count, width); }

    /// Keeps the memory, so the values are stale afterwards.
    void reshape(int count, int width) {
        count_ = count;
        length_ = paddedLength(width);
        blocks_.resize(std::max(blocks_.size(), size() / laneCount));
    }

    int count() const { return count_; }
    int length() const { return length_; }
    double* operator[](int row) { return reinterpret_cast<double*>(blocks_.data()) + offset(row); }
    const double* operator[](int row) const { return reinterpret_cast<const double*>(blocks_.data()) + offset(row); }

    RowSpan span(int first, int count = 1) { return {(*this)[first], count, length_}; }
    ConstRowSpan view(int first, int count = 1) const { return {(*this)[first], count, length_}; }
    operator RowSpan() { return span(0, count_); }
    operator ConstRowSpan() const { return view(0, count_); }

private:
    struct alignas(laneCount * sizeof(double)) Block {
        double lanes[laneCount];
    };

    std::size_t offset(int row) const { return static_cast<std::size_t>(row) * length_; }
    std::size_t size() const { return offset(count_); }

    int count_ = 0;
    int length_ = 0;
    std::vector<Block> blocks_;
};

} // namespace flingbn
