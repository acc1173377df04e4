#pragma once

#include "core/data/grid.h"
#include "core/data/task.h"
#include "core/prepare/dataset.h"
#include "core/prepare/fir_filter.h"

#include <optional>

namespace flingbn {

/// Evenly sampled curves, a row for each channel.
struct Signal {
    Grid<double> values;
    std::vector<double> times;
};

/// Re-referencing, band-pass, resampling and baseline correction, in that order.
class SignalSteps {
public:
    /// `channels` names the rows. Those from `kept` on serve only as the reference, and are dropped. `rate` is in Hz,
    /// and `perSecond` is how many units of the curves' time make a second.
    SignalSteps(const InputSettings& settings, const std::vector<std::string>& channels, int kept, double rate,
                double perSecond = 1);

    /// How many samples on each side of a stretch affect it.
    int reach() const;
    /// Prepares the columns of `block` from `lead` on that have the given times. Any others are its context.
    Signal apply(Grid<double> block, int lead, std::vector<double> times);

private:
    void subtractReference(Grid<double>& block) const;
    void subtractBaseline(Signal& signal) const;

    const InputSettings& settings_;
    int kept_;
    double rate_;
    double perSecond_;
    std::vector<int> reference_;
    std::optional<FirFilter> filter_;
};

/// Says in the journal what SignalSteps does under these settings.
void describeSignalSteps(const InputSettings& settings, Journal& journal);

/// Whether the first subject's times are many and evenly spaced, some gaps apart, in a unit that Hz can refer to.
bool looksSampled(const CurveSet& curves);

/// Applies SignalSteps to a table's curves, keeping the first `kept` variables. Throws an Error if a step needs evenly
/// sampled curves and one is not.
void applySignalSteps(CurveSet& curves, int kept, const InputSettings& settings, Journal& journal, const Task& task);

} // namespace flingbn
