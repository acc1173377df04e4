#pragma once

#include "core/numeric/vectors.h"

// Random draws and mixture densities in single precision, which is ample for them and doubles the lanes.
namespace flingbn {
namespace {

using Floats = float __attribute__((vector_size(32)));
using HalfFloats = float __attribute__((vector_size(16)));
using Integers = std::int32_t __attribute__((vector_size(32)));
using Bits = std::uint32_t __attribute__((vector_size(32)));

constexpr Integers laneNumbers = {0, 1, 2, 3, 4, 5, 6, 7};
constexpr float logTwo = 0.69314718056F;

inline Floats narrow(Octet value) {
    return __builtin_shufflevector(__builtin_convertvector(lowHalf(value), HalfFloats),
                                   __builtin_convertvector(highHalf(value), HalfFloats), 0, 1, 2, 3, 4, 5, 6, 7);
}

inline Octet widen(Floats value) {
    using Doubles = double __attribute__((vector_size(64)));
    const Doubles wide = __builtin_convertvector(value, Doubles);
    return joined(__builtin_shufflevector(wide, wide, 0, 1, 2, 3), __builtin_shufflevector(wide, wide, 4, 5, 6, 7));
}

inline double total(Floats value) {
    return total(widen(value));
}

/// Uniform on (0, 1), by xoshiro128++ (Blackman and Vigna).
inline Floats uniforms(LaneGenerator& generator) {
    const auto word = [&](int i) { return loadLanes<Bits>(generator.state[i]); };
    Bits s[] = {word(0), word(1), word(2), word(3)};
    const Bits sum = s[0] + s[3];
    const Bits result = ((sum << 7) | (sum >> 25)) + s[0];
    const Bits shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >> 21);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
        storeLanes(generator.state[i], s[i]);
    }
    return (__builtin_convertvector((Integers)(result >> 9), Floats) + 0.5F) * 0x1p-23F;
}

/// 2^x for x <= 0, from the Taylor series about the nearest whole number. The relative error is under 4e-6.
inline Floats powerOfTwo(Floats x) {
    constexpr float rounder = 0x1.8p23F;
    x = x > -100.0F ? x : Floats{} - 100.0F;
    const Floats shifted = x + rounder;
    const Floats r = (x - (shifted - rounder)) * logTwo;
    const Floats series = 1.0F + r * (1.0F + r * (0.5F + r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120)))));
    return (Floats)((Bits)series + ((Bits)shifted << 23));
}

/// The natural logarithm of a positive number, from the series of atanh on a mantissa between sqrt(1/2) and sqrt(2).
inline Floats logarithm(Floats x) {
    const Integers exponent = ((Integers)x - 0x3f3504f3) >> 23;
    const Floats mantissa = (Floats)((Bits)x - ((Bits)exponent << 23));
    const Floats z = (mantissa - 1.0F) / (mantissa + 1.0F);
    const Floats zz = z * z;
    return __builtin_convertvector(exponent, Floats) * logTwo +
           z * (2.0F + zz * (2.0F / 3 + zz * (2.0F / 5 + zz * (2.0F / 7))));
}

inline Floats squareRoot(Floats x) {
#ifdef __AVX__
    return _mm256_sqrt_ps(x);
#else
    for (int lane = 0; lane < laneCount; ++lane) {
        x[lane] = __builtin_sqrtf(x[lane]);
    }
    return x;
#endif
}

// Box and Muller's method. The angle is twice one in (-pi/2, pi/2), where short series suffice.
inline void normals(RowSpan out, int width, LaneGenerator& generator) {
    const int size = out.count * out.length;
    for (int at = 0; at < size; at += 2 * laneCount) {
        const Floats radius = squareRoot(-2.0F * logarithm(uniforms(generator)));
        const Floats a = (uniforms(generator) - 0.5F) * 3.14159265359F;
        const Floats aa = a * a;
        const Floats sine =
            a * (1.0F - aa * (1.0F / 6 - aa * (1.0F / 120 - aa * (1.0F / 5040 - aa * (1.0F / 362880)))));
        const Floats cosine =
            1.0F - aa * (0.5F - aa * (1.0F / 24 - aa * (1.0F / 720 - aa * (1.0F / 40320 - aa * (1.0F / 3628800)))));
        store(out, 0, at, widen(radius * (2.0F * sine * cosine)));
        if (at + laneCount < size) {
            store(out, 0, at + laneCount, widen(radius * (cosine * cosine - sine * sine)));
        }
    }
    for (long row = 0; row < out.count; ++row) {
        for (int lane = width; lane < out.length; ++lane) {
            out.data[row * out.length + lane] = 0;
        }
    }
}

/// Each component's density as a multiple of the widest one's kernel, which keeps the terms from underflowing together.
template <int FixedSize>
struct MixtureTerms {
    int givenSize;
    double inverseSpread; ///< Of the widest component.
    double logHeight;     ///< The log of what the heights were divided by.
    float heights[maxMixtureComponents];
    float slopes[maxMixtureComponents];

    /// A constant size lets the compiler keep every term in a register.
    int size() const { return FixedSize > 0 ? FixedSize : givenSize; }

    explicit MixtureTerms(MixtureView mixture) : givenSize(mixture.size) {
        double widest = 0;
        for (int m = 0; m < size(); ++m) {
            widest = mixture.variances[m] > widest ? mixture.variances[m] : widest;
        }
        inverseSpread = 1 / __builtin_sqrt(widest);
        logHeight = __builtin_log(inverseSpread * 0.3989422804014327);
        for (int m = 0; m < size(); ++m) {
            const double ratio = widest / mixture.variances[m];
            heights[m] = static_cast<float>(mixture.weights[m] * __builtin_sqrt(ratio)) + 1e-30F;
            slopes[m] = static_cast<float>(-0.5 * (ratio - 1) / logTwo);
        }
    }

    /// Adds the log densities of the lanes within `width` to `sum`, and leaves the running totals of the terms.
    [[gnu::always_inline]] Floats accumulate(const double* row, int lane, int width, Floats* totals, Octet& sum) const {
        const Floats value = narrow(inverseSpread * load(row + lane));
        const Floats square = value * value;
        Floats running = {};
        for (int m = 0; m < size(); ++m) {
            totals[m] = running += heights[m] * powerOfTwo(slopes[m] * square);
        }
        sum = sum + widen(laneNumbers < width - lane ? logarithm(running) - 0.5F * square : Floats{});
        return square;
    }
};

template <int FixedSize>
double logDensityOfSize(const double* row, int width, MixtureView mixture) {
    const MixtureTerms<FixedSize> terms(mixture);
    Floats totals[maxMixtureComponents];
    Octet sum = {};
    for (int lane = 0; lane < width; lane += laneCount) {
        terms.accumulate(row, lane, width, totals, sum);
    }
    return total(sum) + width * terms.logHeight;
}

template <int FixedSize>
void drawLabelsOfSize(const double* row, int width, MixtureView mixture, LaneGenerator& generator, std::int32_t* labels,
                      LabelTally& tally) {
    const MixtureTerms<FixedSize> terms(mixture);
    Floats totals[maxMixtureComponents];
    Floats counts[maxMixtureComponents];
    Floats squares[maxMixtureComponents];
    for (int m = 0; m < terms.size(); ++m) {
        counts[m] = squares[m] = Floats{};
    }
    Octet sum = {};
    LaneGenerator local = generator;
    for (int lane = 0; lane < width; lane += laneCount) {
        const Floats square = terms.accumulate(row, lane, width, totals, sum);
        const Floats target = uniforms(local) * totals[terms.size() - 1];
        Integers label = {};
        for (int m = 0; m + 1 < terms.size(); ++m) {
            label -= totals[m] < target; // true is -1
        }
        __builtin_memcpy(labels + lane, &label, sizeof label);
        label |= laneNumbers >= width - lane;
        for (int m = 0; m < terms.size(); ++m) {
            counts[m] += label == m ? Floats{} + 1.0F : Floats{};
            squares[m] += label == m ? square : Floats{};
        }
    }
    generator = local;
    tally.logDensity = total(sum) + width * terms.logHeight;
    for (int m = 0; m < terms.size(); ++m) {
        tally.counts[m] = total(counts[m]);
        tally.squares[m] = total(squares[m]) / (terms.inverseSpread * terms.inverseSpread);
    }
}

constexpr int usualSize = 5;

inline double mixtureLogDensity(const double* row, int width, MixtureView mixture) {
    return (mixture.size == usualSize ? logDensityOfSize<usualSize> : logDensityOfSize<0>)(row, width, mixture);
}

inline void drawLabels(const double* row, int width, MixtureView mixture, LaneGenerator& generator,
                       std::int32_t* labels, LabelTally& tally) {
    (mixture.size == usualSize ? drawLabelsOfSize<usualSize> : drawLabelsOfSize<0>)(row, width, mixture, generator,
                                                                                    labels, tally);
}

} // namespace
} // namespace flingbn
