#pragma once

#include "core/numeric/factor_kernels.h"

// Kernels for one small matrix. They put neighbouring rows or columns in the lanes, so no sum runs across a vector.
namespace flingbn {
namespace {

/// Subtracts from Width columns of a panel what its first `done` columns explain. Entry k of column c's pivot row is
/// pivots[c * rowStride + k * columnStride].
template <int Width>
[[gnu::always_inline]] inline void eliminate(Octet (&sums)[Width], const double* panel, int done, Coefficients pivots) {
    for (long k = 0; k < done; ++k) {
        const Octet column = load(panel + k * laneCount);
        for (long c = 0; c < Width; ++c) {
            sums[c] = sums[c] - pivots.data[c * pivots.rowStride + k * pivots.columnStride] * column;
        }
    }
}

/// Solves a panel's columns before `end` against the finished rows of the factor.
inline void solvePanel(double* panel, const double* matrix, int stride, int end) {
    forEachTile(end, [=]<int Width>(int first) {
        const double* pivots = matrix + static_cast<long>(first) * stride;
        Octet sums[Width];
        for (long c = 0; c < Width; ++c) {
            sums[c] = load(panel + (first + c) * laneCount);
        }
        eliminate(sums, panel, first, {pivots, stride, 1});
        for (long c = 0; c < Width; ++c) {
            for (long k = 0; k < c; ++k) {
                sums[c] = sums[c] - pivots[c * stride + first + k] * sums[k];
            }
            sums[c] = pivots[c * stride + first + c] * sums[c];
            store(panel + (first + c) * laneCount, sums[c]);
        }
    });
}

/// Factors the square where a solved panel meets the diagonal.
inline void factorCorner(double* panel, int top, int height) {
    double* corner = panel + static_cast<long>(top) * laneCount;
    double least[laneCount];
    for (long r = 0; r < height; ++r) {
        least[r] = smallestPivot * corner[r * laneCount + r] + tiny;
    }
    forEachTile(height, [=]<int Width>(int first) {
        Octet sums[Width];
        for (long c = 0; c < Width; ++c) {
            sums[c] = load(corner + (first + c) * laneCount);
        }
        eliminate(sums, panel, top, {panel + first, 1, laneCount});
        for (long c = 0; c < Width; ++c) {
            store(corner + (first + c) * laneCount, sums[c]);
        }
    });
    for (long r = 0; r < height; ++r) {
        double* column = corner + r * laneCount;
        const double reciprocal = 1 / __builtin_sqrt(column[r] > least[r] ? column[r] : least[r]);
        const Octet solved = reciprocal * load(column);
        for (long later = r + 1; later < height; ++later) {
            store(corner + later * laneCount, load(corner + later * laneCount) - (reciprocal * column[later]) * solved);
        }
        store(column, solved);
        column[r] = reciprocal;
    }
}

// Eight rows at a time are turned into a panel that has a lane for each, and are turned back when they are done.
inline void factorDense(double* matrix, int stride, int from, int dimension) {
    auto* panel = static_cast<double*>(__builtin_alloca_with_align(sizeof(Octet) * (dimension + 1), 8 * sizeof(Octet)));
    for (int top = from; top < dimension; top += laneCount) {
        const int height = dimension - top < laneCount ? dimension - top : laneCount;
        for (long k = height < laneCount ? 0 : top; k < top + height; ++k) {
            store(panel + k * laneCount, Octet{});
        }
        for (long r = 0; r < height; ++r) {
            for (long k = 0; k <= top + r; ++k) {
                panel[k * laneCount + r] = matrix[(top + r) * stride + k];
            }
        }
        solvePanel(panel, matrix, stride, top);
        factorCorner(panel, top, height);
        for (long r = 0; r < height; ++r) {
            for (long k = 0; k <= top + r; ++k) {
                matrix[(top + r) * stride + k] = panel[k * laneCount + r];
            }
        }
    }
}

inline void solveDenseUpper(const double* factor, int stride, RowSpan x) {
    for (int lane = 0; lane < x.length; lane += laneCount) {
        for (long i = x.count - 1; i >= 0; --i) {
            const Octet solved = factor[i * stride + i] * load(x, i, lane);
            store(x, i, lane, solved);
            for (long earlier = 0; earlier < i; ++earlier) {
                store(x, earlier, lane, factor[i * stride + earlier] * solved, Store::Subtract);
            }
        }
    }
}

// The last columns are covered by stepping back, which works some of them out twice.
inline void multiplyDense(double* out, int rows, int columns, Coefficients a, int depth, const double* b) {
    for (long at = 0; at < columns; at += laneCount) {
        const long low = at + 4 <= columns ? at : columns - 4;
        const long high = at + 8 <= columns ? at + 4 : columns - 4;
        forEachTile(rows, [=]<int Height>(int first) {
            Quad left[Height] = {};
            Quad right[Height] = {};
            for (long k = 0; k < depth; ++k) {
                for (long i = 0; i < Height; ++i) {
                    const double factor = a.data[(first + i) * a.rowStride + k * a.columnStride];
                    left[i] += factor * quadAt(b + k * columns + low);
                    right[i] += factor * quadAt(b + k * columns + high);
                }
            }
            for (long i = 0; i < Height; ++i) {
                storeLanes(out + (first + i) * columns + low, left[i]);
                storeLanes(out + (first + i) * columns + high, right[i]);
            }
        });
    }
}

} // namespace
} // namespace flingbn
