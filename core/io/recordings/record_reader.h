#pragma once

#include "core/io/recordings/edf_header.h"

#include <set>

namespace flingbn {

/// Picks channels out of the data records of an EDF, BDF or GDF file. Slower channels are interpolated linearly.
struct RecordReader {
    ByteSource source;
    EdfHeader header; ///< With only the signals that are channels.
    long long perRecord = 0;
    std::set<long long> afterGaps; ///< Records

    /// Gives the recording its rate, length and channels, and brings the signals' gains to microvolts.
    void describe(Recording& recording);

    Grid<double> operator()(std::span<const int> channels, Stretch stretch) const;

private:
    void readStored(const EdfSignal& signal, long long record, long long first, std::span<double> values) const;
    void fill(const EdfSignal& signal, long long record, Stretch part, std::span<double> values) const;
};

} // namespace flingbn
