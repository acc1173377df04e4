#pragma once

#include "core/base/grid.h"
#include "core/data/input_settings.h"

#include <complex>
#include <memory>
#include <span>
#include <vector>

namespace flingbn {

/// The taps of a linear-phase filter that passes `band` (Hz) whole, by the rule that MNE-Python and EEGLAB use:
/// Hamming-windowed sincs, each transition a quarter of its edge's frequency wide but at least 2 Hz where there is
/// room. Throws an Error if the band does not lie below the Nyquist frequency.
std::vector<double> bandPassTaps(Interval band, double rate);

/// The widths in Hz of the transitions below and above a band, by that rule.
double lowerTransition(double hertz);
double upperTransition(double hertz, double rate);

/// The taps that pass everything from a frequency up, by the same rule.
std::vector<double> highPassTaps(double hertz, double rate);

/// The taps that remove each of some frequencies, by MNE-Python's rule: a stop band a 200th of the frequency wide, with
/// half a hertz of transition on each side.
std::vector<double> notchTaps(std::span<const double> hertz, double rate);

/// The taps that pass what a band-pass filter does, a quarter of a cycle later.
std::vector<double> quadratureTaps(const std::vector<double>& taps);

/// Welch's estimate for each row, from half-overlapping Hann windows of an even `length` that some piece must hold.
Grid<double> powerSpectra(std::span<const Grid<double>> pieces, int length, double rate);

/// Applies centred taps without delay. Not for use by two threads at once.
class FirFilter {
public:
    explicit FirFilter(std::vector<double> taps);
    ~FirFilter();

    /// How many samples on each side affect an output.
    int reach() const { return static_cast<int>(taps_.size() / 2); }
    /// Beyond its ends the signal is taken to hold its first and last values, so that an epoch shorter than the filter
    /// meets no step, and an offset leaves no trace.
    void apply(std::span<double> signal);

private:
    struct Transform;

    std::vector<double> taps_;
    std::unique_ptr<Transform> transform_;
};

} // namespace flingbn
