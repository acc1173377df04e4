#pragma once

#include "core/numeric/dense.h"

// Products with some of a matrix's rows, without copying them.
namespace flingbn::dynamics {

/// a times the first a.columns() rows of b.
Matrix timesTop(const Matrix& a, const Matrix& b);
/// a' times the first a.rows() rows of b.
Matrix transposedTimesTop(const Matrix& a, const Matrix& b);
/// Within `count` rows of a from `first` on: the cross-products of `width` columns from `column` on with all columns.
Matrix crossRows(const Matrix& a, int first, int count, int column, int width);

Matrix block(const Matrix& a, int row, int column, int rows, int columns);
/// The rows and columns with these indices.
Matrix selected(const Matrix& a, std::span<const int> indices);
/// Adds factor * b where its first cell lies on a(row, column).
void addBlock(Matrix& a, int row, int column, double factor, const Matrix& b);
/// a += factor * b
inline void add(Matrix& a, double factor, const Matrix& b) {
    addScaled(a.values(), factor, b.values());
}
/// Evens out the rounding between the two triangles.
void symmetrise(Matrix& a);
/// L for a positive definite L L'.
Matrix lowerRoot(const Matrix& a);

} // namespace flingbn::dynamics
