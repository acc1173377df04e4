#pragma once

#include "core/prepare/signal_steps.h"

namespace flingbn {

/// Streams each subject's trials into its TrialMoments.
class TrialSums {
public:
    /// `averages` says whether the subjects are people whose trials are averaged.
    TrialSums(const InputSettings& settings, bool averages);
    ~TrialSums();

    /// Takes a cleaned trial.
    void add(int subject, const Signal& trial);
    /// Gives each subject that had trials their moments.
    void finish(CurveSet& curves);

private:
    struct Sums;
    std::unique_ptr<Sums> sums_;
};

} // namespace flingbn
