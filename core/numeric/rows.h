#pragma once

#include "core/numeric/row_span.h"

#include <algorithm>
#include <cstdint>
#include <utility>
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

    Rows(const Rows& other) { *this = other; }
    Rows(Rows&&) noexcept = default;
    Rows& operator=(Rows&&) noexcept = default;
    ~Rows() = default;

    Rows& operator=(const Rows& other) {
        if (this != &other) {
            reshape(other.count_, other.length_);
            std::copy_n(other[0], size(), (*this)[0]);
        }
        return *this;
    }

    /// The values are stale afterwards, unless only the number of rows changes.
    void reshape(int count, int width) {
        const std::size_t kept = size();
        count_ = count;
        length_ = paddedLength(width);
        if (size() > 0 && values_.size() < size() + laneCount) {
            const std::size_t first = offset(0);
            const std::vector<double> before = std::exchange(values_, std::vector<double>(size() + laneCount));
            std::copy_n(before.data() + first, before.empty() ? 0 : kept, (*this)[0]);
        }
    }

    int count() const { return count_; }
    int length() const { return length_; }
    double* operator[](int row) { return values_.data() + offset(row); }
    const double* operator[](int row) const { return values_.data() + offset(row); }

    RowSpan span(int first, int count = 1) { return {(*this)[first], count, length_}; }
    ConstRowSpan view(int first, int count = 1) const { return {(*this)[first], count, length_}; }
    operator RowSpan() { return span(0, count_); }
    operator ConstRowSpan() const { return view(0, count_); }

private:
    /// The first row starts on a cache line. The aligned operator new would be several times slower than the plain one.
    std::size_t offset(int row) const {
        const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(values_.data()) / sizeof(double)) % laneCount;
        return skipped + static_cast<std::size_t>(row) * length_;
    }
    std::size_t size() const { return static_cast<std::size_t>(count_) * length_; }

    int count_ = 0;
    int length_ = 0;
    std::vector<double> values_;
};

} // namespace flingbn
