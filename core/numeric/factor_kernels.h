#pragma once

#include "core/numeric/vectors.h"

namespace flingbn {
namespace {

// Rounding can leave a pivot of a nearly singular matrix at or below zero. It is raised to this share of its diagonal.
constexpr double smallestPivot = 1e-14;
constexpr double tiny = 1e-300;

inline Quad inverseRoot(Quad pivot, Quad diagonal) {
    const Quad least = smallestPivot * diagonal + tiny;
    pivot = pivot > least ? pivot : least;
#ifdef __AVX__
    return 1.0 / _mm256_sqrt_pd(pivot);
#else
    return 1.0 /
           Quad{__builtin_sqrt(pivot[0]), __builtin_sqrt(pivot[1]), __builtin_sqrt(pivot[2]), __builtin_sqrt(pivot[3])};
#endif
}

/// Fills column j of Height rows, from `first` on, in eight of the factors.
template <int Height>
[[gnu::always_inline]] inline void factorColumn(RowSpan packed, int first, int j, int lane, Octet reciprocal) {
    const long length = packed.length;
    const double* shared = packed.data + rowStart(j) * length + lane;
    double* rows[Height];
    Octet sums[Height];
    for (int r = 0; r < Height; ++r) {
        rows[r] = packed.data + rowStart(first + r) * length + lane;
        sums[r] = load(rows[r] + j * length);
    }
    for (long at = 0; at < j * length; at += length) {
        const Octet value = load(shared + at);
        for (int r = 0; r < Height; ++r) {
            sums[r] = sums[r] - load(rows[r] + at) * value;
        }
    }
    for (int r = 0; r < Height; ++r) {
        store(rows[r] + j * length, sums[r] * reciprocal);
    }
}

// Column by column, with the lanes innermost, so that neighbouring steps do not wait for each other.
inline void factor(RowSpan packed, int dimension) {
    for (int j = 0; j < dimension; ++j) {
        const int pivotRow = rowStart(j) + j;
        for (int lane = 0; lane < packed.length; lane += laneCount) {
            const Octet diagonal = load(packed, pivotRow, lane);
            Octet pivot = diagonal;
            for (int k = rowStart(j); k < pivotRow; ++k) {
                pivot = pivot - load(packed, k, lane) * load(packed, k, lane);
            }
            store(packed, pivotRow, lane,
                  joined(inverseRoot(lowHalf(pivot), lowHalf(diagonal)),
                         inverseRoot(highHalf(pivot), highHalf(diagonal))));
        }
        for (int lane = 0; lane < packed.length; lane += laneCount) {
            const Octet reciprocal = load(packed, pivotRow, lane);
            forEachTile(dimension - j - 1, [=]<int Height>(int first) {
                factorColumn<Height>(packed, j + 1 + first, j, lane, reciprocal);
            });
        }
    }
}

inline void solveLower(ConstRowSpan factor, RowSpan x) {
    for (int i = 0; i < x.count; ++i) {
        for (int lane = 0; lane < x.length; lane += laneCount) {
            Octet sum = load(x, i, lane);
            for (int k = 0; k < i; ++k) {
                sum = sum - load(factor, rowStart(i) + k, lane) * load(x, k, lane);
            }
            store(x, i, lane, sum * load(factor, rowStart(i) + i, lane));
        }
    }
}

inline void solveUpper(ConstRowSpan factor, RowSpan x) {
    for (int i = x.count - 1; i >= 0; --i) {
        for (int lane = 0; lane < x.length; lane += laneCount) {
            Octet sum = load(x, i, lane);
            for (int k = x.count - 1; k > i; --k) {
                sum = sum - load(factor, rowStart(k) + i, lane) * load(x, k, lane);
            }
            store(x, i, lane, sum * load(factor, rowStart(i) + i, lane));
        }
    }
}

// From L' S = L^-1, whose upper triangle is zero, working back from the last entry.
inline void invert(RowSpan packed, ConstRowSpan factor, int dimension) {
    for (int i = dimension - 1; i >= 0; --i) {
        for (int j = i; j >= 0; --j) {
            for (int lane = 0; lane < packed.length; lane += laneCount) {
                const Octet reciprocal = load(factor, rowStart(j) + j, lane);
                Octet sum = i == j ? reciprocal : Octet{};
                for (int k = j + 1; k < dimension; ++k) {
                    const int known = k <= i ? rowStart(i) + k : rowStart(k) + i;
                    sum = sum - load(factor, rowStart(k) + j, lane) * load(packed, known, lane);
                }
                store(packed, rowStart(i) + j, lane, sum * reciprocal);
            }
        }
    }
}

} // namespace
} // namespace flingbn
