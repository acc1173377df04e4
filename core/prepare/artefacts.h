#pragma once

#include "core/numeric/dense.h"
#include "core/prepare/montage.h"

namespace flingbn {

/// Stretches of one person's recordings, with a row for each channel of the montage.
struct Excerpts {
    std::vector<Grid<double>> pieces;
    double rate = 0;
};

/// The excerpts end to end, at 100 to 200 Hz and without what is slower than 1 Hz.
struct SlowSignal {
    Grid<double> values;
    double rate = 0;
    std::vector<double> spreads; ///< Each row's robustSpread().

    explicit SlowSignal(const Excerpts& excerpts);
};

/// In microvolts. The brain's own waves on the forehead seldom reach it.
inline constexpr double leastBlink = 60;

/// The upper of two middle values, or NaN if there is none.
double medianOf(std::vector<double> values);

/// The sums of products of some rows, with rare large values clipped.
Matrix clippedProducts(const SlowSignal& signal, const std::vector<int>& rows);

/// A standard deviation that rare large values do not move: 1.4826 times the median absolute deviation.
double robustSpread(std::span<const double> values);

/// The median of robustSpread() over the scalp's channels that are in microvolts and not flat, or NaN.
double typicalSpread(const SlowSignal& signal, const Montage& montage);

/// The scalp's channels that are flat, far noisier than the rest, or unlike every other (after Bigdely-Shamlo et al.
/// 2015).
std::vector<int> suspectChannels(const SlowSignal& signal, const Montage& montage);

/// The forehead less the back of the head, among `rows`. Empty if there is no channel on the forehead.
std::vector<double> foreheadSignal(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows);

/// The size of the usual blink in microvolts, or 0 if there are fewer than three a minute.
double blinkSize(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows);

/// 50 or 60 if most channels have ten times as much power there as beside it, and otherwise 0.
double humFrequency(const Excerpts& excerpts, const Montage& montage);

/// An even length for powerSpectra(), of at most `seconds`, that the longest piece holds.
int windowLength(const Excerpts& excerpts, double seconds);

} // namespace flingbn
