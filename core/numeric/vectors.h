#pragma once

#include "core/numeric/kernels.h"

// The vector types of the kernels. Everything in the kernel headers has internal linkage, because they are compiled
// once for each instruction set.
namespace flingbn {
namespace {

using Quad = double __attribute__((vector_size(32), aligned(8), may_alias));

inline Quad& quadAt(double* address) {
    return *reinterpret_cast<Quad*>(address);
}

inline Quad quadAt(const double* address) {
    return *reinterpret_cast<const Quad*>(address);
}

inline double total(Quad v) {
    return (v[0] + v[2]) + (v[1] + v[3]);
}

/// Eight lanes: two independent chains of arithmetic, which hides their latency.
struct Octet {
    Quad low;
    Quad high;
};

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

template <typename Span>
Octet load(Span rows, long row, int lane) {
    return load(rows.data + row * rows.length + lane);
}

inline void store(RowSpan rows, long row, int lane, Octet value, Store how = Store::Replace) {
    if (how != Store::Replace) {
        value = how == Store::Add ? load(rows, row, lane) + value : load(rows, row, lane) - value;
    }
    double* address = rows.data + row * rows.length + lane;
    quadAt(address) = value.low;
    quadAt(address + 4) = value.high;
}

constexpr int rowStart(int row) {
    return row * (row + 1) / 2;
}

} // namespace
} // namespace flingbn
