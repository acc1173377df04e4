#pragma once

#include "core/prepare/signal_steps.h"

namespace flingbn {

/// Whether the settings leave signals broad enough in frequency to show delays.
bool keepsBroadband(const InputSettings& settings);

/// Streams each subject's trials into its TrialMoments, by Welch's method.
class TrialSums {
public:
    /// `averages` says whether the subjects are people whose trials are averaged. Otherwise nothing is kept, and
    /// neither is it if the settings ask for the averages alone.
    TrialSums(const InputSettings& settings, bool averages);
    ~TrialSums();

    /// Takes a cleaned trial.
    void add(int subject, const Signal& trial);
    /// Gives each subject that had trials their moments.
    void finish(CurveSet& curves);

private:
    class Sums;

    const InputSettings& settings_;
    bool wanted_;
    std::vector<std::unique_ptr<Sums>> sums_;
};

} // namespace flingbn
