#pragma once

#include "core/data/signal_views.h"
#include "core/prepare/signal_steps.h"

namespace flingbn {

/// Gathers each person's spectrum and average under each condition, from their prepared epochs.
class GroupSums {
public:
    void add(const Subject& subject, const Signal& epoch);

    /// Of those who are among `curves`. Throws an Error if the epochs are too short for a spectrum.
    GroupSignals result(const CurveSet& curves, const InputSettings& settings) const;

private:
    struct Sum {
        Grid<double> power;
        Grid<double> values;
        int spectra = 0;
        int epochs = 0;
    };

    std::map<std::pair<std::string, std::string>, Sum> sums_; ///< By group and person.
    std::vector<double> times_;
    double rate_ = 0;
    int length_ = 0;
    bool aligned_ = true;
};

} // namespace flingbn
