#pragma once

#include "core/numeric/vectors.h"

namespace flingbn {
namespace {

/// out[i * iStride + j * jStride] = the sum of left_i right_j, times `common` if Weighted.
template <int Height, int Width, bool Weighted>
void crossTile(const double* left, const double* right, const double* common, long length, double* out, int iStride,
               int jStride) {
    Quad sums[Height][Width] = {};
    for (long lane = 0; lane < length; lane += 4) {
        Quad factors[Width];
        for (int j = 0; j < Width; ++j) {
            factors[j] = quadAt(right + j * length + lane);
            if constexpr (Weighted) {
                factors[j] *= quadAt(common + lane);
            }
        }
        for (int i = 0; i < Height; ++i) {
            const Quad value = quadAt(left + i * length + lane);
            for (int j = 0; j < Width; ++j) {
                sums[i][j] += value * factors[j];
            }
        }
    }
    for (int i = 0; i < Height; ++i) {
        for (int j = 0; j < Width; ++j) {
            out[i * iStride + j * jStride] = total(sums[i][j]);
        }
    }
}

template <bool Weighted>
void crossTiles(ConstRowSpan left, ConstRowSpan right, const double* common, double* out, int iStride, int jStride) {
    const long length = left.length;
    forEachTile(left.count, [&]<int Height>(int i) {
        const double* rows = left.data + i * length;
        int j = 0;
        for (; j + 2 <= right.count; j += 2) {
            crossTile<Height, 2, Weighted>(rows, right.data + j * length, common, length,
                                           out + i * iStride + j * jStride, iStride, jStride);
        }
        if (j < right.count) {
            crossTile<Height, 1, Weighted>(rows, right.data + j * length, common, length,
                                           out + i * iStride + j * jStride, iStride, jStride);
        }
    });
}

inline void cross(ConstRowSpan a, ConstRowSpan b, double* out) {
    crossTiles<false>(a, b, nullptr, out, b.count, 1);
}

inline void weightedCross(ConstRowSpan weights, ConstRowSpan a, ConstRowSpan b, double* out, int stride) {
    const bool symmetric = a.data == b.data && a.count == b.count;
    for (long i = 0; i < a.count; ++i) {
        const ConstRowSpan needed = {b.data, symmetric ? static_cast<int>(i) + 1 : b.count, b.length};
        crossTiles<true>(weights, needed, a.data + i * a.length, out + i * b.count * stride, 1, stride);
        for (long j = 0; symmetric && j < i; ++j) {
            for (int m = 0; m < weights.count; ++m) {
                out[(j * b.count + i) * stride + m] = out[(i * b.count + j) * stride + m];
            }
        }
    }
}

inline void combine(RowSpan out, Store how, Coefficients c, ConstRowSpan in) {
    forEachTile(out.count, [=]<int Height>(int first) {
        for (int lane = 0; lane < out.length; lane += laneCount) {
            Octet sums[Height] = {};
            for (int j = 0; j < in.count; ++j) {
                const Octet value = load(in, j, lane);
                for (int i = 0; i < Height; ++i) {
                    sums[i] = sums[i] + c.data[(first + i) * c.rowStride + j * c.columnStride] * value;
                }
            }
            for (int i = 0; i < Height; ++i) {
                store(out, first + i, lane, sums[i], how);
            }
        }
    });
}

inline void scale(RowSpan out, Store how, double factor, ConstRowSpan a) {
    for (int at = 0; at < out.count * out.length; at += laneCount) {
        store(out, 0, at, factor * load(a, 0, at), how);
    }
}

inline void multiply(RowSpan out, Store how, ConstRowSpan a, ConstRowSpan b) {
    for (int at = 0; at < out.count * out.length; at += laneCount) {
        store(out, 0, at, load(a, 0, at) * load(b, 0, at), how);
    }
}

inline double dot(ConstRowSpan a, ConstRowSpan b) {
    Octet sum = {};
    for (int at = 0; at < a.count * a.length; at += laneCount) {
        sum = sum + load(a, 0, at) * load(b, 0, at);
    }
    return total(sum);
}

inline double absoluteSum(double c, ConstRowSpan a, double s, ConstRowSpan b) {
    Octet sum = {};
    for (int lane = 0; lane < a.length; lane += laneCount) {
        const Octet value = c * load(a, 0, lane) + s * load(b, 0, lane);
        const Quad low = lowHalf(value);
        const Quad high = highHalf(value);
        sum = sum + joined(low > -low ? low : -low, high > -high ? high : -high);
    }
    return total(sum);
}

inline void outer(RowSpan packed, Store how, ConstRowSpan x, int dimension) {
    for (int lane = 0; lane < x.length; lane += laneCount) {
        for (int i = 0; i < dimension; ++i) {
            forEachTile(i + 1, [=]<int Width>(int first) {
                Octet sums[Width] = {};
                for (int group = 0; group < x.count; group += dimension) {
                    const Octet shared = load(x, group + i, lane);
                    for (int j = 0; j < Width; ++j) {
                        sums[j] = sums[j] + shared * load(x, group + first + j, lane);
                    }
                }
                for (int j = 0; j < Width; ++j) {
                    store(packed, rowStart(i) + first + j, lane, sums[j], how);
                }
            });
        }
    }
}

inline void applySymmetric(RowSpan out, Store how, ConstRowSpan packed, ConstRowSpan x) {
    for (int i = 0; i < x.count; ++i) {
        for (int lane = 0; lane < x.length; lane += laneCount) {
            Octet sum = {};
            for (int j = 0; j < x.count; ++j) {
                sum = sum + load(packed, j <= i ? rowStart(i) + j : rowStart(j) + i, lane) * load(x, j, lane);
            }
            store(out, i, lane, sum, how);
        }
    }
}

} // namespace
} // namespace flingbn
