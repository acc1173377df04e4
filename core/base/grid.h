#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace flingbn {

/// A rectangle of values stored row by row, for headers that should not need Eigen.
template <typename T>
class Grid {
public:
    Grid() = default;
    Grid(int rows, int columns, T value = T())
        : rows_(rows), columns_(columns), values_(static_cast<std::size_t>(rows) * columns, value) {}

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    bool empty() const { return values_.empty(); }

    T& operator()(int row, int column) { return values_[offset(row) + column]; }
    const T& operator()(int row, int column) const { return values_[offset(row) + column]; }
    std::span<T> row(int row) { return {values_.data() + offset(row), static_cast<std::size_t>(columns_)}; }
    std::span<const T> row(int row) const { return {values_.data() + offset(row), static_cast<std::size_t>(columns_)}; }
    std::span<T> values() { return values_; }
    std::span<const T> values() const { return values_; }

    bool operator==(const Grid&) const = default;

private:
    std::size_t offset(int row) const { return static_cast<std::size_t>(row) * columns_; }

    int rows_ = 0;
    int columns_ = 0;
    std::vector<T> values_;
};

} // namespace flingbn
