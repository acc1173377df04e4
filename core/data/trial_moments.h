#pragma once

#include "core/base/grid.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"

namespace flingbn {

/// A row for each frequency, which holds a square matrix: the sum of the cross-spectrum's real part, which is
/// symmetric, and its imaginary part, which is antisymmetric.
using CrossSpectra = Grid<float>;

/// All that a network of delays needs of one person's trials, however many hours they last.
struct TrialMoments {
    struct Window {
        Interval seconds;
        CrossSpectra spectra;
        bool operator==(const Window&) const = default;
    };

    int trials = 0;
    double pieces = 0; ///< How many independent stretches the spectra are worth.
    int dimensions =
        0; ///< The channels, or for brain regions the patterns on the scalp that the head model tells apart.
    std::vector<double> hertz;
    CrossSpectra spectra;
    std::vector<Window> windows; ///< Of epochs around events; otherwise empty.
    /// A row for each brain region, which holds a square matrix: the covariance of the patterns that its sources give.
    Grid<float> patterns;
    bool operator==(const TrialMoments&) const = default;
};

/// Whether every subject has them.
bool hasTrials(const CurveSet& curves);

} // namespace flingbn
