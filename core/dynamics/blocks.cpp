#include "core/dynamics/blocks.h"

#include "core/numeric/kernels.h"

#include <algorithm>

namespace flingbn::dynamics {
namespace {

Matrix multiplied(int rows, int columns, Coefficients a, int depth, const double* b) {
    Matrix out(rows, columns);
    if (columns >= 4 && rows > 0 && depth > 0) {
        kernels().multiplyDense(out.values().data(), rows, columns, a, depth, b);
        return out;
    }
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            double sum = 0;
            for (int k = 0; k < depth; ++k) {
                sum += a.data[row * a.rowStride + k * a.columnStride] * b[k * columns + column];
            }
            out(row, column) = sum;
        }
    }
    return out;
}

} // namespace

Matrix timesTop(const Matrix& a, const Matrix& b) {
    return multiplied(a.rows(), b.columns(), {a.values().data(), a.columns(), 1}, a.columns(), b.values().data());
}

Matrix transposedTimesTop(const Matrix& a, const Matrix& b) {
    return multiplied(a.columns(), b.columns(), {a.values().data(), 1, a.columns()}, a.rows(), b.values().data());
}

Matrix crossRows(const Matrix& a, int first, int count, int column, int width) {
    return multiplied(width, a.columns(), {&a(first, column), 1, a.columns()}, count, &a(first, 0));
}

Matrix block(const Matrix& a, int row, int column, int rows, int columns) {
    Matrix part(rows, columns);
    for (int i = 0; i < rows; ++i) {
        std::copy_n(&a(row + i, column), columns, part.row(i).begin());
    }
    return part;
}

Matrix selected(const Matrix& a, std::span<const int> indices) {
    const auto size = static_cast<int>(indices.size());
    Matrix part(size, size);
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) {
            part(i, j) = a(indices[i], indices[j]);
        }
    }
    return part;
}

void addBlock(Matrix& a, int row, int column, double factor, const Matrix& b) {
    for (int i = 0; i < b.rows(); ++i) {
        for (int j = 0; j < b.columns(); ++j) {
            a(row + i, column + j) += factor * b(i, j);
        }
    }
}

void symmetrise(Matrix& a) {
    for (int i = 0; i < a.rows(); ++i) {
        for (int j = 0; j < i; ++j) {
            a(i, j) = a(j, i) = 0.5 * (a(i, j) + a(j, i));
        }
    }
}

Matrix lowerRoot(const Matrix& a) {
    return timesTop(a, transposed(inverseRoot(a)));
}

} // namespace flingbn::dynamics
