#pragma once

#include "core/base/journal.h"
#include "core/data/input_settings.h"

#include <array>
#include <set>

namespace flingbn {

/// What becomes of an epoch. One with several faults counts under the first.
enum class Fate { Marked, Unreadable, Flat, Large, Outlying, Kept };

/// Whether the settings change a recording's signals, or reject epochs by them.
bool cleansSignals(const InputSettings& settings);

/// The settings with only the steps that come before rejection, which leave broadband voltages: components, repairs,
/// the reference, the notch, a high-pass and a broad band.
InputSettings stepsBeforeRejection(InputSettings settings);
/// The settings with only the other steps.
InputSettings stepsAfterRejection(InputSettings settings);

/// The range above which an epoch is an outlier among a person's: three robust standard deviations above their median,
/// on a logarithmic scale (Hampel's rule).
double outlierThreshold(std::vector<double> ranges);

/// Counts what became of the epochs of each member of the ledger.
class EpochTally {
public:
    /// `channels` are those at fault, or for an epoch that is kept, any that are flat.
    void add(int member, Fate fate, const std::vector<std::string>& channels = {});

    /// Enters it all in the ledger, with the members that have no epoch left. Throws an Error if none has.
    void record(const InputSettings& settings, bool whole, Journal& journal) const;

private:
    static constexpr std::size_t fates = static_cast<std::size_t>(Fate::Kept) + 1;

    std::map<int, std::array<long long, fates>> counts_;
    std::array<std::set<std::string>, fates> channels_;
    long long flatKept_ = 0;
};

} // namespace flingbn
