#pragma once

#include "core/numeric/kernels.h"

// The vector types of the kernels. Everything in the kernel headers has internal linkage, because they are compiled
// once for each instruction set.
#ifdef __AVX__
#include <immintrin.h>
#endif

namespace flingbn {
namespace {

using Quad = double __attribute__((vector_size(32)));

/// Vectors go to and from memory as bytes, since arrays of numbers need not be aligned for them.
template <typename Lanes>
Lanes loadLanes(const void* address) {
    Lanes lanes;
    __builtin_memcpy(&lanes, address, sizeof lanes);
    return lanes;
}

template <typename Lanes>
void storeLanes(void* address, Lanes lanes) {
    __builtin_memcpy(address, &lanes, sizeof lanes);
}

inline Quad quadAt(const double* address) {
    return loadLanes<Quad>(address);
}

inline double total(Quad v) {
    return (v[0] + v[2]) + (v[1] + v[3]);
}

#ifdef __AVX512F__

using Octet = double __attribute__((vector_size(64)));

inline Quad lowHalf(Octet v) {
    return __builtin_shufflevector(v, v, 0, 1, 2, 3);
}

inline Quad highHalf(Octet v) {
    return __builtin_shufflevector(v, v, 4, 5, 6, 7);
}

inline Octet joined(Quad low, Quad high) {
    return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
}

inline Octet load(const double* address) {
    return loadLanes<Octet>(address);
}

inline void store(double* address, Octet value) {
    storeLanes(address, value);
}

#else

/// Eight lanes: two independent chains of arithmetic, which hides their latency.
struct Octet {
    Quad low;
    Quad high;
};

inline Quad lowHalf(Octet v) {
    return v.low;
}

inline Quad highHalf(Octet v) {
    return v.high;
}

inline Octet joined(Quad low, Quad high) {
    return {low, high};
}

inline Octet operator+(Octet a, Octet b) {
    return {a.low + b.low, a.high + b.high};
}

inline Octet operator-(Octet a, Octet b) {
    return {a.low - b.low, a.high - b.high};
}

inline Octet operator*(Octet a, Octet b) {
    return {a.low * b.low, a.high * b.high};
}

inline Octet operator*(double a, Octet b) {
    return {a * b.low, a * b.high};
}

inline Octet load(const double* address) {
    return {quadAt(address), quadAt(address + 4)};
}

inline void store(double* address, Octet value) {
    storeLanes(address, value.low);
    storeLanes(address + 4, value.high);
}

#endif

inline double total(Octet v) {
    return total(lowHalf(v) + highHalf(v));
}

template <typename Span>
Octet load(Span rows, long row, int lane) {
    return load(rows.data + row * rows.length + lane);
}

inline void store(RowSpan rows, long row, int lane, Octet value, Store how = Store::Replace) {
    if (how != Store::Replace) {
        value = how == Store::Add ? load(rows, row, lane) + value : load(rows, row, lane) - value;
    }
    store(rows.data + row * rows.length + lane, value);
}

// Five rows of eight lanes stay in registers, and five is the usual number of components.
constexpr int tileHeight = 5;

/// Calls visit.operator()<Height>(first) for tiles that cover `count` rows.
template <typename Visit>
void forEachTile(int count, Visit visit) {
    int first = 0;
    // A last tile of one or two rows would leave the multipliers waiting, so the one before it gives up some.
    for (; first + tileHeight + 3 <= count || first + tileHeight == count; first += tileHeight) {
        visit.template operator()<tileHeight>(first);
    }
    if (count - first > tileHeight) {
        visit.template operator()<3>(first);
        first += 3;
    }
    switch (count - first) {
    case 4:
        return visit.template operator()<4>(first);
    case 3:
        return visit.template operator()<3>(first);
    case 2:
        return visit.template operator()<2>(first);
    case 1:
        return visit.template operator()<1>(first);
    default:
        return;
    }
}

constexpr int rowStart(int row) {
    return row * (row + 1) / 2;
}

} // namespace
} // namespace flingbn
