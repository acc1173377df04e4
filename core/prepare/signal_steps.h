#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/prepare/dataset.h"
#include "core/prepare/fir_filter.h"

#include <optional>

namespace flingbn {

/// Evenly sampled curves, a row for each channel.
struct Signal {
    Grid<double> values;
    std::vector<double> times;
};

/// The steps along time, in order: notch, high-pass, band-pass, envelope, resampling and baseline correction.
class SignalSteps {
public:
    /// `rate` is in Hz, and `perSecond` is how many units of the curves' time make a second.
    SignalSteps(const InputSettings& settings, double rate, double perSecond = 1);

    /// How many samples on each side of a stretch affect it.
    int reach() const;
    /// Prepares the columns of `block` from `lead` on that have the given times. Any others are its context.
    Signal apply(Grid<double> block, int lead, std::vector<double> times);

private:
    void filter(std::span<double> values);
    void subtractBaseline(Signal& signal) const;

    const InputSettings& settings_;
    double rate_;
    double perSecond_;
    std::vector<double> hums_;
    std::optional<FirFilter> notch_;
    std::optional<FirFilter> highPass_;
    std::optional<FirFilter> quadrature_;
    std::optional<FirFilter> filter_;
};

/// Says in the journal what SignalSteps does under these settings. With the sampling `rate`, filters are
/// described in full.
void describeSignalSteps(const InputSettings& settings, Journal& journal, double rate = 0);

/// Throws an Error if no time falls in the baseline.
void subtractMean(std::span<double> values, std::span<const double> times, Interval baseline);

} // namespace flingbn
